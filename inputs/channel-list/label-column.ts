import { messageOf, SetupError } from '../../common/errors.ts';
import { parseName } from '../../common/labels.ts';
import type { CsvRow } from '../csv-file.ts';
import { placeOf } from './columns.ts';
import { type Layout, referencesIn } from './layout.ts';

/** An empty cell, a dash, or what a spreadsheet shows for a value that it lacks. */
const NO_LABEL = /^([\s\p{P}\p{Cf}]*|#?n\/a|#(name|value|ref|error|null)[?!])$/iu;

/** Gives a function that finds a row's label. A label decides who may read a channel, so one that is in doubt refuses the file. */
export function labelReader(layout: Layout, wanted: string): (row: CsvRow, channels: number) => string | undefined {
  const place = placeOf('--label-column', wanted, layout.header?.cells ?? [], layout.width);
  return ({ line, cells }, channels) => {
    const refusal = (why: string) => new SetupError(`Line ${line}: ${why} Nothing was added.`);
    const isInPlace = layout.columns.some(
      (column) => referencesIn(cells[column.place] ?? '', column.heading).length > 0,
    );
    if (cells.slice(layout.width).some(Boolean) || (cells.length !== layout.width && !isInPlace))
      throw refusal(
        'Its cells do not fit the columns, so its label is in doubt. Put quotes around any text that has a separator in it.',
      );
    const cell = cells[place] ?? '';
    if (NO_LABEL.test(cell.trim())) return undefined;
    if (channels > 1)
      throw refusal('It names several channels, so which has the label is in doubt. Give each a row of its own.');
    try {
      return parseName(cell, 'label');
    } catch (error) {
      throw refusal(messageOf(error));
    }
  };
}
