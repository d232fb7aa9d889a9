import { writeXlsxStream } from 'hucre/xlsx';
import type { Column, RowBatch } from '../warehouse/row-stream.ts';
import { jsonOf } from './json-lines.ts';
import { isNumber, partsOfTime, typeOf, unfit } from './values.ts';

/** Beneath the row of headings. */
export const SHEET_ROWS = 1_048_575;
const CELL_CHARACTERS = 32_767;
/** Excel counts a 29 February 1900, so it disagrees with other programs on the days before. */
const FIRST_DAY_MS = Date.parse('1900-03-01');

/** A spreadsheet keeps 15 digits. That may shorten a ratio, but a number that would lose a unit or a cent stays text. */
const fitsNumber = (text: string) => Math.abs(Number(text)) < (/\.\d*[1-9]/.test(text) ? 1e13 : 1e15);

/** What XML forbids or would alter, and an underscore that would be read as the start of an escape. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const NOT_KEPT_BY_XML = /[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[\da-f]{4}[_\0-\x08\x0b-\x1f\ufffe\uffff])/gi;

/** A workbook writes such a character by its code: _x0041_ stands for A. */
const escaped = (text: string) =>
  text.replace(NOT_KEPT_BY_XML, (found) => `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`);

function cellOf(text: string | null, column: Column, rowNumber: number) {
  if (text === null) return null;
  const { kind, isList } = typeOf(column);
  if (!isList && kind === 'boolean') return text === 't';
  if (!isList && isNumber(kind) && (kind === 'float' ? /\d/.test(text) : fitsNumber(text))) return Number(text);
  const time = !isList && kind !== 'text' && partsOfTime(text);
  if (time && time.wallMs >= FIRST_DAY_MS) return new Date(time.wallMs + Math.floor(time.micros / 1000));
  const words = isList ? jsonOf(text, column) : text;
  if (words.length > CELL_CHARACTERS)
    throw unfit(
      column,
      `${words.length.toLocaleString('en')} characters in row ${rowNumber}, and a cell holds 32,767`,
      'Shorten it with left()',
    );
  return escaped(words);
}

function layoutOf({ columns, rows }: RowBatch) {
  return columns.map((column, index) => {
    const { kind, isList } = typeOf(column);
    const numFmt = isList
      ? undefined
      : { date: 'yyyy-mm-dd', timestamp: 'yyyy-mm-dd hh:mm:ss', instant: 'yyyy-mm-dd hh:mm:ss', bigint: '0' }[
          kind as string
        ];
    const longest = Math.max(column.name.length, ...rows.slice(0, 200).map((row) => row[index]?.length ?? 0));
    return { header: escaped(column.name), width: Math.min(longest, 60) + 2, ...(numFmt && { numFmt }) };
  });
}

/** One sheet, in which no text is a formula. Times are the warehouse's wall clock, since a sheet has no zones. */
export async function* workbook(batches: AsyncGenerator<RowBatch>) {
  const first = await batches.next();
  if (first.done) return;
  async function* cells() {
    let rowNumber = 0;
    for (let batch: IteratorResult<RowBatch> = first; !batch.done; batch = await batches.next()) {
      const { columns, rows } = batch.value;
      for (const row of rows) {
        rowNumber++;
        yield columns.map((column, index) => cellOf(row[index] ?? null, column, rowNumber));
      }
    }
  }
  yield* writeXlsxStream(cells(), { name: 'Export', columns: layoutOf(first.value), freezePane: { rows: 1 } });
}
