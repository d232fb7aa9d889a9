import { printable } from '../common/printable.ts';
import { columnsOf } from './width.ts';

/** A longer cell runs over instead of widening its whole column. Nothing is cut. */
const WIDEST = 60;
const NUMBER = /^-?[\d,]+(\.\d+)?$/;

/** Measuring is slow, and a cell this long is past the widest whatever is in it. */
const widthOf = (cell: string) => (cell.length > 20 * WIDEST ? cell.length : columnsOf(cell));

type Cell = string | null | undefined;

/** Lays rows out in the columns that `sample` needs, so that later rows can be printed as they come. */
export function layout(head: string[], sample: Cell[][]): { heading: string[]; line(row: Cell[]): string } {
  const columns = head.map((name, index) => {
    const cells = sample.map((row) => printable(row[index] ?? ''));
    const widest = cells.reduce((width, cell) => Math.max(width, Math.min(widthOf(cell), WIDEST)), columnsOf(name));
    return { width: widest, isNumeric: cells.some(Boolean) && cells.every((cell) => !cell || NUMBER.test(cell)) };
  });
  const line = (row: Cell[]) =>
    columns
      .map(({ width, isNumeric }, index) => {
        const cell = printable(row[index] ?? '');
        const padding = ' '.repeat(Math.max(0, width - widthOf(cell)));
        return isNumeric ? padding + cell : cell + padding;
      })
      .join('  ')
      .trimEnd();
  return { heading: [line(head), line(columns.map(({ width }) => '─'.repeat(width)))], line };
}

export function table(head: string[], rows: Cell[][]): string[] {
  const { heading, line } = layout(head, rows);
  return [...heading, ...rows.map(line)];
}

export const tableOf = <Item>(head: string[], items: Item[], cellsOf: (item: Item) => Cell[]): string[] =>
  table(head, items.map(cellsOf));
