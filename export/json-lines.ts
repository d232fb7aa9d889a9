import { escapeJson } from '../common/printable.ts';
import type { Column } from '../warehouse/row-stream.ts';
import { type Batches, distinctNames, isNumber, isoTime, type Kind, type List, listOf, typeOf } from './values.ts';

/** A number keeps every digit that Postgres gave it. JSON has none for NaN and the infinities, so those are strings. */
function literal(value: List[number], kind: Kind): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return `[${value.map((each) => literal(each, kind)).join(',')}]`;
  if (kind === 'boolean') return String(value === 't');
  if (kind === 'json' || (isNumber(kind) && /^-?\d/.test(value))) return value;
  return JSON.stringify(kind === 'instant' || kind === 'timestamp' ? isoTime(value) : value);
}

export function jsonOf(value: string | null, column: Column): string {
  const { kind, isList } = typeOf(column);
  return literal(isList && value !== null ? listOf(value) : value, kind);
}

/** Gives a function that turns a row into a JSON object on one line. */
export function objectsOf(columns: Column[], toJson = jsonOf) {
  const keys = distinctNames(columns).map((name) => JSON.stringify(name));
  return (row: (string | null)[]) =>
    escapeJson(`{${columns.map((column, index) => `${keys[index]}:${toJson(row[index] ?? null, column)}`).join(',')}}`);
}

export async function* jsonLines(batches: Batches) {
  for await (const { columns, rows } of batches)
    if (rows.length > 0) yield `${rows.map(objectsOf(columns)).join('\n')}\n`;
}
