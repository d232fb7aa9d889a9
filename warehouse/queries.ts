import type * as kysely from 'kysely';
import { sql } from 'kysely';
import { cleanText } from '../schema/fields.ts';
import type { Db, Tables } from './database.ts';

export type Row<Name extends keyof Tables> = kysely.Selectable<Tables[Name]>;
export type ChannelTable = {
  [Name in keyof Tables]: 'channel_id' extends keyof Tables[Name] ? Name : never;
}[keyof Tables];

/** For `where(column, '=', anyOf(values))`. Unlike `in`, it is one parameter, and takes an empty list. */
export const anyOf = <Value>(values: readonly Value[]) => sql<Value>`any (${values})`;

export const lasting = (milliseconds: number) => sql`(${milliseconds}::float8 * interval '1 ms')`;

/** JSON that Postgres accepts, whatever is in the value's keys and strings. */
export function storableJson(value: unknown): string {
  return JSON.stringify(value ?? null, (_key, each: unknown) => {
    if (typeof each === 'string') return cleanText(each);
    if (typeof each !== 'object' || each === null || Array.isArray(each)) return each;
    return Object.fromEntries(Object.entries(each).map(([key, inner]) => [cleanText(key), inner]));
  });
}

export const names = (columns: string[], ...alias: string[]) =>
  sql.join(columns.map((column) => sql.id(...alias, column)));

/** Rows as a relation, in one parameter however many there are. */
export const recordset = (table: keyof Tables, json: string) =>
  sql`json_populate_recordset(null::${sql.table(table)}, ${json}::json)`;

/** Inserts whole rows, however many or few. One whose `key` is taken only changes the `updated` columns. */
export function insertRows<Name extends keyof Tables, Column extends keyof Tables[Name] & string>(
  db: Db,
  table: Name,
  rows: Partial<Record<keyof Tables[Name], unknown>>[],
  key?: Column[],
  updated?: Column[],
) {
  const onConflict =
    key && updated
      ? sql`(${names(key)}) do update set (${names(updated)}) = row(${names(updated, 'excluded')})`
      : sql`do nothing`;
  // A column that a row lacks would be NULL and not its default, so loaded_at is filled in here.
  const stamped = sql`json_populate_record(null::${sql.table(table)}, json_build_object('loaded_at', clock_timestamp()))`;
  return sql`insert into ${sql.table(table)} select * from json_populate_recordset(${stamped}, ${storableJson(rows)}::json) on conflict ${onConflict}`.execute(
    db,
  );
}

type Channels = string | readonly string[];
/** Columns with the value that each must have: null is `is null`, and a list is any of its values. */
type Match<Name extends ChannelTable> = {
  [Column in keyof Row<Name>]?: Row<Name>[Column] | readonly Row<Name>[Column][];
};

function matching(table: string, channels: Channels, match: object = {}) {
  const test = (value: unknown) =>
    value === null ? sql`is null` : sql`= ${Array.isArray(value) ? anyOf(value) : value}`;
  const tests = Object.entries({ channel_id: channels, ...match }).map(
    ([column, value]) => sql`${sql.ref(`${table}.${column}`)} ${test(value)}`,
  );
  return sql<boolean>`${sql.join(tests, sql` and `)}`;
}

// Nearly every query concerns the rows of one channel or of a few, and begins with one of these.
export const selectFor = <Name extends ChannelTable>(db: Db, table: Name, channels: Channels, match?: Match<Name>) =>
  (db.selectFrom(table) as unknown as kysely.SelectQueryBuilder<Tables, Name, object>).where(
    matching(table, channels, match),
  );

export const updateFor = <Name extends ChannelTable>(db: Db, table: Name, channels: Channels, match?: Match<Name>) =>
  (db.updateTable(table) as kysely.UpdateQueryBuilder<Tables, Name, Name, object>).where(
    matching(table, channels, match),
  );

export const deleteFor = <Name extends ChannelTable>(db: Db, table: Name, channels: Channels, match?: Match<Name>) =>
  (db.deleteFrom(table) as kysely.DeleteQueryBuilder<Tables, Name, object>).where(matching(table, channels, match));

/** `count(*)` as a number, which pg would give as a string. */
export const rowCount = sql<number>`count(*)::int`.as('count');

/** A query of one text column, as an array. */
export const arrayOf = (query: kysely.Expression<unknown>) => sql<string[]>`array${query}`;

export const rowsOf = async <Found>(db: Db, query: kysely.RawBuilder<Found>) => (await query.execute(db)).rows;

/** The values of a query that has one column. */
export const valuesOf = async <Found extends object>(query: { execute(): Promise<Found[]> }) =>
  (await query.execute()).map((row) => Object.values(row)[0] as Found[keyof Found]);

export const firstValue = async <Found extends object>(query: { execute(): Promise<Found[]> }) =>
  (await valuesOf(query))[0];

export const countOf = async <From, Name extends keyof From>(query: kysely.SelectQueryBuilder<From, Name, object>) =>
  (await query.select(rowCount).$castTo<{ count: number }>().executeTakeFirstOrThrow()).count;

export const hasRows = async <From, Name extends keyof From>(query: kysely.SelectQueryBuilder<From, Name, object>) =>
  (await query.limit(1).execute()).length > 0;

/** A transaction that is rolled back unless it is for real, so that a dry run counts exactly what the real one would. */
export async function rehearsable<Result>(db: Db, isForReal: boolean, work: (trx: Db) => Promise<Result>) {
  const trx = await db.startTransaction().execute();
  try {
    const result = await work(trx);
    await (isForReal ? trx.commit() : trx.rollback()).execute();
    return result;
  } catch (error) {
    await Promise.allSettled([trx.rollback().execute()]);
    throw error;
  }
}
