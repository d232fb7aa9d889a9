// What every format needs to know of a value, which comes as the text that Postgres prints.

import pg from 'pg';
import { SetupError } from '../common/errors.ts';
import type { Column, RowBatch } from '../warehouse/row-stream.ts';

export type Batches = AsyncIterable<RowBatch>;

/** The ids of each kind's Postgres types, paired with those of their arrays. Any other type is kept as text. */
const TYPE_IDS = {
  boolean: { 16: 1000 },
  integer: { 21: 1005, 23: 1007 },
  bigint: { 20: 1016 },
  float: { 700: 1021, 701: 1022 },
  decimal: { 1700: 1231 },
  date: { 1082: 1182 },
  timestamp: { 1114: 1115 },
  instant: { 1184: 1185 },
  json: { 114: 199, 3802: 3807 },
  text: { 25: 1009, 1043: 1015, 1042: 1014, 19: 1003, 2950: 2951, 1186: 1187 },
};
export type Kind = keyof typeof TYPE_IDS;

const TYPES = new Map(
  Object.entries(TYPE_IDS).flatMap(([kind, ids]) =>
    Object.entries(ids).flatMap(([id, arrayId]) => [
      [Number(id), { kind: kind as Kind, isList: false }],
      [arrayId, { kind: kind as Kind, isList: true }],
    ]),
  ),
);

export const typeOf = ({ typeId }: Column) => TYPES.get(typeId) ?? { kind: 'text' as const, isList: false };

export const isNumber = (kind: Kind): boolean => ['integer', 'bigint', 'float', 'decimal'].includes(kind);

export type List = (string | null | List)[];
const TEXT_ARRAY: number = 1009;
export const listOf: (text: string) => List = pg.types.getTypeParser(TEXT_ARRAY);

/** As in RFC 3339. */
export const isoTime = (text: string): string => text.replace(' ', 'T').replace(/(:\d\d(\.\d+)?[+-]\d\d)$/, '$1:00');

/** A date or time as the milliseconds of its wall clock, with the rest. Undefined for infinity, BC and years past 9999. */
export function partsOfTime(text: string) {
  const [, day, time = '00:00:00', fraction = '', sign, offset = '0'] =
    text.match(/^(\d{4}-\d\d-\d\d)(?: ([\d:]{8})(?:\.(\d+))?(?:([+-])([\d:]+))?)?$/) ?? [];
  if (!day) return undefined;
  const [hours = 0, minutes = 0, seconds = 0] = offset.split(':').map(Number);
  return {
    wallMs: Date.parse(`${day}T${time}Z`),
    micros: Number(fraction.padEnd(6, '0')),
    offsetMs: (sign === '-' ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds),
  };
}

/** Two columns of one name would be one key, and the first would be lost. */
export function distinctNames(columns: Column[]): string[] {
  const names = new Set<string>();
  for (const { name } of columns) {
    let distinct = name;
    for (let copy = 2; names.has(distinct); copy++) distinct = `${name}_${copy}`;
    names.add(distinct);
  }
  return [...names];
}

/** A value that the format has no way to hold. Nothing is cut or rounded to make it fit. */
export const unfit = ({ name }: Column, what: string, cure: string) =>
  new SetupError(`The column ${name} has ${what}. ${cure}, or export to .csv or .jsonl.`);
