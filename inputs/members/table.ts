// Finds the rows and columns of Studio's list of members, however a spreadsheet has saved it.

import { parse } from 'csv-parse/sync';
import { codeOf, SetupError } from '../../common/errors.ts';
import { groupBy } from '../../common/lists.ts';
import type { CsvRow } from '../csv-file.ts';

/** The name, the link, the level, the months at it and in all, the last event, and its time. Any after those are left. */
export const COLUMNS = 7;
/** In the languages whose headings are known, the columns may also have been moved. */
const HEADINGS = [
  /^(member|miembro|membros?)$/i,
  /^(link|enlace|vínculo) /i,
  /^(current level|nivel actual|nível atual)$/i,
  / (level|nivel|nível) \(/i,
  / (member|miembro|assinante) \(/i,
  /^(last update|última actualización|última atualização)$/i,
  /^(last update timestamp|marca de tiempo de la última actualización|carimbo de data\/hora da última atualização)$/i,
];
export const LINK =
  /^(?:=HYPERLINK\(")?(?:https?:\/\/)?(?:\w+\.)?youtube\.com\/(?:channel\/(UC[\w-]{22})|@[^\s/,;"]+)\/?(?:["?#].*)?$|^(UC[\w-]{22})$/i;

const WHERE_FROM = 'In YouTube Studio, open Earn, Memberships, See your members, and download the list.';
export const refusal = (cause: string, cure = WHERE_FROM) => new SetupError(`${cause} Nothing was imported. ${cure}`);
export const cutShort = (sign: string) => refusal(`The file seems cut short: ${sign}.`, 'Download it again.');
export const otherKind = () =>
  refusal(`This is not Studio's list of members, which has ${COLUMNS} columns or more, with the link second.`);
export const altered = (cause: string) =>
  refusal(cause, "A spreadsheet may have changed it: import Studio's own file.");

/** Every row counts, even one that begins with #, since a row that is missed is a member who left. */
function rowsOf(text: string, delimiter: string): CsvRow[] | 'unclosed' {
  try {
    const options = {
      delimiter,
      record_delimiter: '\n',
      relax_quotes: true,
      relax_column_count: true,
      ltrim: true,
    };
    const rows: CsvRow[] = [];
    const on_record = (record: string[], { lines }: { lines: number }) => {
      const cells = record.map((cell) => cell.trim());
      if (cells.some(Boolean)) rows.push({ line: lines, cells });
      return null;
    };
    parse(text, { ...options, on_record });
    return rows;
  } catch (error) {
    return codeOf(error) === 'CSV_QUOTE_NOT_CLOSED' ? 'unclosed' : [];
  }
}

/** A spreadsheet that expects semicolons takes each line for one cell. It saves all of them in quotes, or only those that have a quote. */
export function withoutWrapping(text: string): string {
  const isWrapped = (line: string) => line.length < 2000 && /^"([^"]|"")*,([^"]|"")*";*$/.test(line);
  const lines = text.split('\n');
  if (!lines.some((line) => isWrapped(line) && /,[^,;]*youtube\.com\/[^;]*,/.test(line))) return text;
  const unquoted = (cell: string) => cell.slice(1, -1).replaceAll('""', '"');
  return lines
    .map((line) => (isWrapped(line) ? unquoted(line.replace(/;+$/, '')) : line.replace(/;+$/, '')))
    .join('\n');
}

/** The rows by the file's one separator, and which column has the links. The separator is the one that sets links apart. */
export function tableOf(text: string): { rows: CsvRow[]; linkAt: number; delimiter: string } {
  let wrapped: CsvRow[] | undefined;
  let isUnclosed = false;
  for (const delimiter of [',', ';', '\t', '|']) {
    const rows = rowsOf(text, delimiter);
    isUnclosed ||= rows === 'unclosed';
    if (rows === 'unclosed') continue;
    const places = rows.flatMap(({ cells }) => cells.flatMap((cell, place) => (LINK.test(cell) ? place : [])));
    const [commonest] = [...groupBy(places, (place) => place)].sort(([, a], [, b]) => b.length - a.length);
    if (commonest) return { rows, linkAt: commonest[0], delimiter };
    if (delimiter === ';') wrapped = rows;
  }
  if (isUnclosed && /youtube\.com\//.test(text)) throw cutShort('a quote is never closed');
  // A semicolon in a name has split its line, and the parts were saved in quotes of their own.
  const unwrapped = wrapped?.map(({ cells }) => cells.join(';').replace(/;+$/, '')).join('\n');
  if (unwrapped && /^".*youtube\.com\/.*";*$/m.test(text) && unwrapped.length < text.trim().length)
    return tableOf(unwrapped);
  throw refusal(
    text.trim().includes('\n')
      ? "This is not Studio's list of members: no row links to a member's channel."
      : 'The file lists no members.',
  );
}

/** The rows with their cells in Studio's order. */
export function inOrder(rows: CsvRow[], linkAt: number): CsvRow[] {
  const placesIn = ({ cells }: CsvRow) => HEADINGS.map((heading) => cells.findIndex((cell) => heading.test(cell)));
  const named = rows
    .slice(0, 20)
    .map(placesIn)
    .find((places) => !places.includes(-1));
  if (!named && linkAt === 0) throw otherKind();
  return rows.map(({ line, cells }) => ({
    line,
    cells: named ? named.flatMap((place) => cells[place] ?? []) : cells.slice(linkAt - 1),
  }));
}
