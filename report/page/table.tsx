import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Show, whole } from '../figures.ts';
import type { Figure } from '../model.ts';
import { useSetting } from './address.ts';
import { Empty } from './parts.tsx';
import { useIsPrinting } from './printing.ts';

export interface Column<Row> {
  name: string;
  /** What the name leaves unsaid. */
  hint?: string | undefined;
  isText?: boolean;
  /** Paper has no room for it. */
  isMinor?: boolean;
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
  const valued = rows.map((row) => ({ row, value: column.value(row) }));
  valued.sort(({ value: a }, { value: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const order = typeof a === 'number' && typeof b === 'number' ? a - b : alphabet.compare(String(a), String(b));
    return isDescending ? -order : order;
  });
  return valued.map(({ row }) => row);
}

interface Props<Row> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  /** The column that the rows descend by until another is chosen. Without one they stay in their order. */
  sortedBy?: string;
  pageSize?: number;
  ifEmpty?: string;
}

/** A table that is wider than its card says so, since a phone shows no scroll bar. */
function Scrolling({ children }: { children: ComponentChildren }) {
  const element = useRef<HTMLDivElement>(null);
  const [isWider, setWider] = useState(false);
  useLayoutEffect(() => {
    const frame = element.current as HTMLDivElement;
    const sizes = new ResizeObserver(() => setWider(frame.scrollWidth > frame.clientWidth + 1));
    for (const each of [frame, ...frame.children]) sizes.observe(each);
    return () => sizes.disconnect();
  }, []);
  return (
    <>
      {isWider && <p class="note sideways">Scroll sideways for more columns →</p>}
      <div class="scrolls" ref={element}>
        {children}
      </div>
    </>
  );
}

/** A table to sort by any column. The screen has a page at a time, so that thousands of rows stay quick, and paper has them all. */
export function Table<Row>({ label, rows, columns: given, sortedBy, pageSize = 10, ifEmpty }: Props<Row>) {
  const key = label.toLowerCase().replaceAll(' ', '-');
  // A column's name, after a minus if it descends.
  const [[chosen, setOrder], [wanted, setPage]] = [useSetting(`sort.${key}`), useSetting(`page.${key}`)];
  const isPrinting = useIsPrinting();
  if (rows.length === 0) return <Empty>{ifEmpty}</Empty>;

  const named = given.find(({ name }) => name === chosen.replace(/^-/, ''));
  const order = named
    ? { name: named.name, isDescending: chosen.startsWith('-') }
    : { name: sortedBy, isDescending: true };
  const column = given.find(({ name }) => name === order.name);
  const columns = given.filter((each) => !(isPrinting && each.isMinor) || each === column);
  const all = column ? sorted(rows, column, order.isDescending) : rows;
  const last = isPrinting ? 0 : Math.ceil(all.length / pageSize) - 1;
  const within = (page: number) => Math.max(0, Math.min(page, last));
  const page = within((Number.parseInt(wanted, 10) || 1) - 1);
  const shown = isPrinting ? all : all.slice(page * pageSize, (page + 1) * pageSize);
  const turn = (name: string, to: number) => (
    <button
      type="button"
      aria-disabled={to !== within(to)}
      onClick={() => setPage(within(to) > 0 ? `${within(to) + 1}` : '')}
    >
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
        {isPrinting ? (
          <span>{name}</span>
        ) : (
          <button type="button" title={hint} onClick={() => setOrder(isDescending ? `-${name}` : name)}>
            {name}
          </button>
        )}
      </th>
    );
  };
  return (
    <>
      <Scrolling>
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
      </Scrolling>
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
