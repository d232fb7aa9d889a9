import { messageOf, SetupError } from '../../common/errors.ts';
import { parseName } from '../../common/labels.ts';
import type { CsvRow } from '../csv-file.ts';
import { type Layout, referencesIn } from './layout.ts';

/** An empty cell, a dash, or what a spreadsheet shows for a value that it lacks. */
const NO_LABEL = /^([\s\p{P}\p{Cf}]*|#?n\/a|#(name|value|ref|error|null)[?!])$/iu;

const plain = (heading: string) =>
  heading
    .normalize('NFKC')
    .replace(/[\s\p{Cf}]+/gu, '')
    .toLowerCase();

export const noSuchColumn = (wanted: string, headings: string[] = []) =>
  new SetupError(
    `The list has no column "${wanted}". ${
      headings.length > 0
        ? `Its headings are ${headings
            .slice(0, 20)
            .map((each) => `"${each.slice(0, 60)}"`)
            .join(', ')}.`
        : "Give it a row of headings, or give --label-column the column's number."
    }`,
  );

function placeOf({ header, width }: Layout, wanted: string): number {
  const headings = header?.cells ?? [];
  const [place, other] = headings.flatMap((heading, at) => (heading && plain(heading) === plain(wanted) ? at : []));
  if (other !== undefined)
    throw new SetupError(`The list has two columns headed "${wanted}". Give --label-column the right one's number.`);
  if (place !== undefined) return place;
  if (/^[1-9]\d*$/.test(wanted) && Number(wanted) <= width) return Number(wanted) - 1;
  throw noSuchColumn(wanted, headings.filter(Boolean));
}

/** Gives a function that finds a row's label. A label decides who may read a channel, so one that is in doubt refuses the file. */
export function labelReader(layout: Layout, wanted: string): (row: CsvRow, channels: number) => string | undefined {
  const place = placeOf(layout, wanted);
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
