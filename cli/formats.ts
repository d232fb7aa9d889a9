import { stringify } from 'csv-stringify/sync';
import pg from 'pg';
import type { Column, RowBatch } from '../warehouse/read-only-query.ts';
import { layout } from './table.ts';
import { escapeJson, printable } from './terminal.ts';
import { counted } from './words.ts';

type Format = (batches: AsyncIterable<RowBatch>) => AsyncIterable<string>;

const {
  BOOL,
  INT2,
  INT4,
  INT8,
  FLOAT4,
  FLOAT8,
  NUMERIC,
  JSON: JSON_TYPE,
  JSONB,
  TIMESTAMPTZ,
  TIMESTAMP,
} = pg.types.builtins;
const SAFE_NUMBERS: number[] = [INT2, INT4, FLOAT4, FLOAT8];
const NUMBERS: number[] = [...SAFE_NUMBERS, INT8, NUMERIC];
/** Arrays of bool, int2, int4, text, varchar and int8. */
const ARRAYS = [1000, 1005, 1007, 1009, 1015, 1016];

/** A bigint or numeric stays a string, since a JSON reader would round it. */
function jsonValue(value: string | null, { typeId }: Column): string {
  if (value === null) return 'null';
  if (typeId === BOOL) return String(value === 't');
  if (typeId === JSON_TYPE || typeId === JSONB || (SAFE_NUMBERS.includes(typeId) && Number.isFinite(Number(value))))
    return value;
  if (typeId === TIMESTAMPTZ || typeId === TIMESTAMP)
    return JSON.stringify(value.replace(' ', 'T').replace(/(:\d\d(\.\d+)?[+-]\d\d)$/, '$1:00'));
  return JSON.stringify(ARRAYS.includes(typeId) ? pg.types.getTypeParser(typeId)(value) : value);
}

/** Two columns of one name would be one key, and the first would be lost. */
function distinctNames(columns: Column[]): string[] {
  const names = new Set<string>();
  for (const { name } of columns) {
    let distinct = name;
    for (let copy = 2; names.has(distinct); copy++) distinct = `${name}_${copy}`;
    names.add(distinct);
  }
  return [...names];
}

const json: Format = async function* (batches) {
  let separator = '[';
  for await (const { columns, rows } of batches) {
    if (rows.length === 0) continue;
    const keys = distinctNames(columns).map((name) => JSON.stringify(name));
    const objects = rows.map((row) =>
      escapeJson(
        `{${columns.map((column, index) => `${keys[index]}:${jsonValue(row[index] ?? null, column)}`).join(',')}}`,
      ),
    );
    yield `${separator}\n${objects.join(',\n')}`;
    separator = ',';
  }
  yield separator === '[' ? '[]\n' : '\n]\n';
};

/** What a spreadsheet would run as a formula, or would change by reading it as a number. */
const NOT_KEPT_AS_TEXT = /^(\s*[=+\-@＝＋－＠]|[\t\r\n]|0\d+$|\d+e\d+$|\d{12,}$)/i;

function csvText(text: string): string {
  const shown = printable(text, '\n\t');
  return NOT_KEPT_AS_TEXT.test(text) ? `'${shown}` : shown;
}

const csv: Format = async function* (batches) {
  let isFirst = true;
  for await (const { columns, rows } of batches) {
    const cellOf = (value: string | null, index: number) => {
      const typeId = columns[index]?.typeId ?? 0;
      if (value === null || NUMBERS.includes(typeId)) return value;
      return typeId === BOOL ? String(value === 't') : csvText(value.replaceAll('\r\n', '\n'));
    };
    const head = isFirst ? [columns.map(({ name }) => csvText(name))] : [];
    // The byte order mark is what tells Excel that it is UTF-8. Some locales split on semicolons and tabs too.
    yield stringify([...head, ...rows.map((row) => row.map(cellOf))], { bom: isFirst, quoted_match: /[;\t]/ });
    isFirst = false;
  }
};

const table: Format = async function* (batches) {
  let laidOut: ReturnType<typeof layout> | undefined;
  let count = 0;
  for await (const { columns, rows } of batches) {
    const heading = laidOut === undefined;
    laidOut ??= layout(
      columns.map(({ name }) => name),
      rows,
    );
    count += rows.length;
    yield [...(heading ? laidOut.heading : []), ...rows.map(laidOut.line)].map((line) => `${line}\n`).join('');
  }
  yield `(${counted(count, 'row')})\n`;
};

/** Each turns batches of rows into text as they come. */
export const FORMATS = { table, csv, json };
