// Decides whether rows are a table or notes, and reads them so.

import { noSuchColumn } from './columns.ts';
import type { TableRow } from './doubts.ts';
import { headingsOf, isHeadedTable, layoutOf, layoutWith } from './layout.ts';
import type { ChannelList, ListChoice } from './list.ts';
import { readNotes } from './notes.ts';
import { readTable } from './table.ts';

/** A file's layout is judged by its start. */
export const SAMPLE = { characters: 200_000, rows: 500 };

export const layoutFor = (sample: TableRow[], { column }: ListChoice) =>
  column === undefined ? layoutOf(sample) : layoutWith(sample, column);

/** Notes have no column that an option could name. */
export function refuseColumns({ column, labelColumn }: ListChoice, sample: TableRow[]): void {
  if (column !== undefined) throw noSuchColumn('--column', column, headingsOf(sample));
  if (labelColumn !== undefined) throw noSuchColumn('--label-column', labelColumn);
}

export function listInRows(rows: TableRow[], choice: ListChoice): ChannelList {
  const sample = rows.slice(0, SAMPLE.rows);
  const layout = layoutFor(sample, choice);
  if (layout) return readTable(rows, layout, choice.labelColumn);
  refuseColumns(choice, sample);
  return readNotes(rows, isHeadedTable(rows));
}
