import { stringify } from 'csv-stringify/sync';
import { printable } from '../common/printable.ts';
import { type Batches, isNumber, typeOf } from './values.ts';

/** What a spreadsheet would run as a formula, or would change by reading it as a number. */
const NOT_KEPT_AS_TEXT = /^(\s*[=+\-@＝＋－＠]|[\t\r\n]|0\d+$|\d+e\d+$|\d{12,}$)/i;

function spreadsheetText(text: string): string {
  const shown = printable(text.replaceAll('\r\n', '\n'), '\n\t');
  return NOT_KEPT_AS_TEXT.test(text) ? `'${shown}` : shown;
}

async function* csv(batches: Batches, isExact: boolean) {
  const textOf = isExact ? (text: string) => text : spreadsheetText;
  let isFirst = true;
  for await (const { columns, rows } of batches) {
    const cells = columns.map(typeOf).map(({ kind, isList }) => {
      if (kind === 'boolean' && !isList) return (value: string) => String(value === 't');
      return isNumber(kind) && !isList ? (value: string) => value : textOf;
    });
    const lines = rows.map((row) => row.map((value, index) => (value === null ? null : cells[index]?.(value))));
    yield stringify(
      [...(isFirst ? [columns.map(({ name }) => textOf(name))] : []), ...lines],
      isExact
        ? // As in Postgres's own CSV, quotes tell an empty text from NULL, and a lone \. from the end of the data.
          { quoted_match: /^$|\r|^\\\.$/ }
        : // The byte order mark is what tells Excel that it is UTF-8. Some locales split on semicolons and tabs too.
          { bom: isFirst, quoted_match: /[;\t]/ },
    );
    isFirst = false;
  }
}

export const spreadsheetCsv = (batches: Batches) => csv(batches, false);
export const exactCsv = (batches: Batches) => csv(batches, true);
