// Rows of headings other than a table's own: groups above them, and those of a second table below.

import type { CsvRow } from '../csv-file.ts';
import { isCertain, isPlaceholder, wholeCell } from './cells.ts';
import { Doubt, quoted } from './doubts.ts';
import { headingOf } from './headings.ts';
import { type Column, filled, type Layout } from './layout.ts';

const columnName = ({ heading, place }: Column): string =>
  heading?.text ? `${quoted(heading.text)} (column ${place + 1})` : `column ${place + 1}`;

const withExample = (column: Column) =>
  `${columnName(column)}${column.texts[0] ? `, which begins with ${quoted(column.texts[0])}` : ''}`;

export const twoColumns = (one: Column, other: Column): Doubt =>
  new Doubt(
    `The channels could be in ${withExample(one)}, or in ${withExample(other)}.`,
    `Choose with --column ${one.place + 1} or --column ${other.place + 1}.`,
  );

/** A heading over a group of columns is in the first of them, since the cells were merged. */
export function refuseGroupHeadings({ sample, header, columns, chosen }: Layout): void {
  const unsure = columns.filter(({ heading, texts }) => !heading?.namesYouTube && !texts.every(isCertain));
  for (const { line, cells } of sample.filter((row) => !chosen && row.line < (header?.line ?? 0))) {
    const groups = cells.map(headingOf);
    if (!groups.some(({ isSite, namesOtherSite }) => isSite || namesOtherSite)) continue;
    const youTubeAt = groups.findIndex(({ namesYouTube }) => namesYouTube);
    for (const column of unsure) {
      const over = groups.slice(0, column.place + 1).findLast(({ text }) => text);
      if (over?.namesYouTube) continue;
      const other =
        youTubeAt < 0
          ? "those could be another site's"
          : `under ${quoted(cells[youTubeAt] ?? '')}, from column ${youTubeAt + 1} on`;
      throw new Doubt(
        `Line ${line} has further headings${over ? `, of which ${quoted(over.text)} stands over column ${column.place + 1}` : ''}. The channels could be in ${withExample(column)}, or ${other}.`,
        "Give --column the number of the column that has YouTube's channels.",
      );
    }
  }
}

/** Whether a row that is below a table's headings is one of headings too. */
export function isRowOfHeadings(row: CsvRow, lineBefore: number, place: number, header: CsvRow | undefined): boolean {
  const { line, cells } = row;
  const own = cells[place] ?? '';
  if (own.length > 60 || cells.some((cell) => wholeCell(cell))) return false;
  const { isPlain, isSite, isSurelyOtherSite } = headingOf(own);
  if (isPlain || (isSite && isSurelyOtherSite)) return true;
  if (filled(row) < 2 || !header) return false;
  const sharesHeading = cells.some((cell, at) => cell && cell === header.cells[at]);
  const isWords =
    cells.every((cell) => !/\d/.test(cell)) &&
    (isSite || !isPlaceholder(own)) &&
    /^\S+( (handle|channel|name|url|link|account)s?)?$/i.test(own);
  return (
    sharesHeading ||
    (line > lineBefore + 1 && isWords && !wholeCell(own, headingOf(header.cells[place] ?? '').isHandles))
  );
}

/** Whether such a row has the channels where they were, as when two lists are joined. */
export function goesOnAlike({ cells }: CsvRow, place: number): boolean {
  const own = headingOf(cells[place] ?? '');
  return own.isPlain && (own.namesYouTube || !cells.some((cell) => headingOf(cell).namesYouTube));
}

export function secondTable({ line, cells }: CsvRow, { heading, place }: Column, example: string): Doubt {
  const named = cells.find((cell) => headingOf(cell).namesYouTube) ?? heading?.text;
  return new Doubt(
    `Line ${line} (${quoted(cells.filter(Boolean).join(', '))}) could be a row with no channel, or the headings of a second table. Then ${quoted(example)} may not be one of your channels.`,
    `${named ? `--column ${quoted(named)} reads only what stands under that heading, and ` : ''}--column ${place + 1} reads that column to its end.`,
  );
}
