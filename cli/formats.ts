import pg from 'pg';
import { counted } from '../common/words.ts';
import { spreadsheetCsv } from '../export/csv.ts';
import { jsonOf, objectsOf } from '../export/json-lines.ts';
import { type Batches, typeOf } from '../export/values.ts';
import type { Column } from '../warehouse/row-stream.ts';
import { layout } from './table.ts';

type Format = (batches: Batches) => AsyncIterable<string>;

/** Arrays of bool, int2, int4, text, varchar and int8. Others stay as Postgres prints them. */
const ARRAYS = [1000, 1005, 1007, 1009, 1015, 1016];

/** A bigint or numeric stays a string, since a JSON reader would round it. */
function unroundable(value: string | null, column: Column): string {
  const { kind, isList } = typeOf(column);
  if (value !== null && ARRAYS.includes(column.typeId))
    return JSON.stringify(pg.types.getTypeParser(column.typeId)(value));
  return isList || kind === 'bigint' || kind === 'decimal' ? JSON.stringify(value) : jsonOf(value, column);
}

const json: Format = async function* (batches) {
  let separator = '[';
  for await (const { columns, rows } of batches) {
    if (rows.length === 0) continue;
    yield `${separator}\n${rows.map(objectsOf(columns, unroundable)).join(',\n')}`;
    separator = ',';
  }
  yield separator === '[' ? '[]\n' : '\n]\n';
};

const table: Format = async function* (batches) {
  let laidOut: ReturnType<typeof layout> | undefined;
  let count = 0;
  for await (const { columns, rows } of batches) {
    const heading = laidOut === undefined;
    const names = columns.map(({ name }) => name);
    laidOut ??= layout(names, rows);
    count += rows.length;
    yield [...(heading ? laidOut.heading : []), ...rows.map(laidOut.line)].map((line) => `${line}\n`).join('');
  }
  yield `(${counted(count, 'row')})\n`;
};

/** Each turns batches of rows into text as they come. */
export const FORMATS = { table, csv: spreadsheetCsv, json };
