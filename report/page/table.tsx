import type { ComponentChildren } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { type Show, whole } from '../figures.ts';
import type { Figure } from '../model.ts';
import { Empty } from './parts.tsx';

export interface Column<Row> {
  name: string;
  /** What the name leaves unsaid. */
  hint?: string | undefined;
  isText?: boolean;
  value(row: Row): Figure | string;
  cell(row: Row): ComponentChildren;
}

export const figures = <Row,>(name: string, value: (row: Row) => Figure, show: Show, hint?: string): Column<Row> => ({
  name,
  hint,
  value,
  cell: (row) => show(value(row)),
});

export const words = <Row,>(
  name: string,
  value: (row: Row) => string | null,
  cell: Column<Row>['cell'] = (row) => <bdi>{value(row) ?? '–'}</bdi>,
): Column<Row> => ({ name, isText: true, value, cell });

const alphabet = new Intl.Collator(undefined, { numeric: true });

/** What is not known comes last in either direction. */
function sorted<Row>(rows: Row[], column: Column<Row>, isDescending: boolean): Row[] {
  return rows.toSorted((first, second) => {
    const [a, b] = [column.value(first), column.value(second)];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const order = typeof a === 'number' && typeof b === 'number' ? a - b : alphabet.compare(String(a), String(b));
    return isDescending ? -order : order;
  });
}

interface Props<Row> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  /** The column that the rows are already in descending order of. */
  sortedBy?: string;
  pageSize?: number;
  ifEmpty?: string;
}

/** A table to sort by any column. It shows a page at a time, so that thousands of rows stay quick. */
export function Table<Row>({ label, rows, columns, sortedBy, pageSize = 10, ifEmpty }: Props<Row>) {
  const [order, setOrder] = useState({ name: sortedBy, isDescending: true });
  const [wanted, setPage] = useState(0);
  const column = columns.find(({ name }) => name === order.name);
  const all = useMemo(() => (column ? sorted(rows, column, order.isDescending) : rows), [rows, order]);
  useEffect(() => setPage(0), [rows.length, order]);
  if (rows.length === 0) return <Empty>{ifEmpty}</Empty>;

  const last = Math.ceil(all.length / pageSize) - 1;
  const page = Math.min(wanted, last);
  const shown = all.slice(page * pageSize, (page + 1) * pageSize);
  const turn = (name: string, to: number) => (
    <button type="button" aria-disabled={to < 0 || to > last} onClick={() => setPage(Math.max(0, Math.min(to, last)))}>
      {name}
    </button>
  );
  const heading = ({ name, hint, isText }: Column<Row>) => {
    const isSorted = name === order.name;
    const isDescending = isSorted ? !order.isDescending : !isText;
    return (
      <th
        key={name}
        scope="col"
        class={isText ? 'text' : undefined}
        aria-sort={isSorted ? (order.isDescending ? 'descending' : 'ascending') : undefined}
      >
        <button type="button" title={hint} onClick={() => setOrder({ name, isDescending })}>
          {name}
        </button>
      </th>
    );
  };
  return (
    <>
      <div class="scrolls">
        <table aria-label={label}>
          <thead>
            <tr>{columns.map(heading)}</tr>
          </thead>
          <tbody>
            {shown.map((row, place) => (
              <tr key={place}>
                {columns.map(({ name, cell, isText }) => (
                  <td key={name} class={isText ? 'text' : undefined}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {last > 0 && (
        <p class="pager">
          <span aria-live="polite">
            {whole(page * pageSize + 1)}–{whole(page * pageSize + shown.length)} of {whole(all.length)}
          </span>
          {turn('Previous', page - 1)}
          {turn('Next', page + 1)}
        </p>
      )}
    </>
  );
}
