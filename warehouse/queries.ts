import type {
  DeleteQueryBuilder,
  DeleteResult,
  Expression,
  RawBuilder,
  SelectQueryBuilder,
  UpdateQueryBuilder,
  UpdateResult,
} from 'kysely';
import { sql } from 'kysely';
import type { Db, Tables } from './database.ts';

export type ChannelTable = {
  [Name in keyof Tables]: Tables[Name] extends { channel_id: unknown } ? Name : never;
}[keyof Tables];

/** For `where(column, '=', anyOf(values))`. Unlike `in`, it is one parameter, and takes an empty list. */
export const anyOf = <Value>(values: readonly Value[]) => sql<Value>`any (${values})`;

/** Rows as a relation, in one parameter however many there are. */
export const recordset = (table: keyof Tables, json: string): RawBuilder<unknown> =>
  sql`json_populate_recordset(null::${sql.table(table)}, ${json}::json)`;

/** An insert of whole rows, however many or few. */
export const insertRows = <Name extends keyof Tables>(
  db: Db,
  table: Name,
  rows: Partial<Record<keyof Tables[Name], unknown>>[],
  asJson: (rows: unknown) => string = JSON.stringify,
) => db.insertInto(table).expression(sql`select * from ${recordset(table, asJson(rows))}`);

/** For `doUpdateSet`: these columns take the values that were to be inserted. */
export const excluded = <Column extends string>(...columns: Column[]) =>
  Object.fromEntries(columns.map((column) => [column, sql.ref(`excluded.${column}`)])) as Record<
    Column,
    RawBuilder<never>
  >;

type Channels = string | readonly string[];
const isOf = (table: string, channels: Channels) =>
  sql<boolean>`${sql.ref(`${table}.channel_id`)} = ${typeof channels === 'string' ? channels : anyOf(channels)}`;

// Nearly every query concerns the rows of one channel or of a few, and begins with one of these.
export const selectFor = <Name extends ChannelTable>(db: Db, table: Name, channels: Channels) =>
  (db.selectFrom(table) as unknown as SelectQueryBuilder<Tables, Name, object>).where(isOf(table, channels));

export const updateFor = <Name extends ChannelTable>(db: Db, table: Name, channels: Channels) =>
  (db.updateTable(table) as UpdateQueryBuilder<Tables, Name, Name, UpdateResult>).where(isOf(table, channels));

export const deleteFor = <Name extends ChannelTable>(db: Db, table: Name, channels: Channels) =>
  (db.deleteFrom(table) as DeleteQueryBuilder<Tables, Name, DeleteResult>).where(isOf(table, channels));

/** `count(*)` as a number, which pg would give as a string. */
export const rowCount = sql<number>`count(*)::int`.as('count');

/** A query of one text column, as an array. */
export const arrayOf = (query: Expression<unknown>) => sql<string[]>`array${query}`;

export const rowsOf = async <Row>(db: Db, query: RawBuilder<Row>): Promise<Row[]> => (await query.execute(db)).rows;

/** The values of a query that has one column. */
export const valuesOf = async <Row extends object>(query: { execute(): Promise<Row[]> }): Promise<Row[keyof Row][]> =>
  (await query.execute()).map((row) => Object.values(row)[0]);

export const hasRows = async <From, Name extends keyof From>(query: SelectQueryBuilder<From, Name, object>) =>
  (await query.limit(1).execute()).length > 0;

/** A transaction that is rolled back unless it is for real, so that a dry run counts exactly what the real one would. */
export async function rehearsable<Result>(
  db: Db,
  isForReal: boolean,
  work: (trx: Db) => Promise<Result>,
): Promise<Result> {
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
