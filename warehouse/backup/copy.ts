// A backup that needs no program but Postgres itself: the tables' shapes as JSON, and then each table as COPY writes it.

import { pipeline } from 'node:stream/promises';
import { sql } from 'kysely';
import pg from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import { isNetworkType } from '../../resources/network-reports.ts';
import { isReportType } from '../../resources/report-types.ts';
import { reportTableOf } from '../analytics/report-tables.ts';
import { type Db, kyselyOnClient } from '../database.ts';
import { migrateTo } from '../migrate.ts';
import { rowsOf } from '../queries.ts';
import { type TableShape, tablesOf } from './catalogue.ts';
import { END_OF_PART, FrameReader, frameOf } from './frames.ts';

const quoted = pg.escapeIdentifier;
const nameOf = ({ schema, name }: TableShape) => `${quoted(schema)}.${quoted(name)}`;
const withColumns = (table: TableShape) =>
  `${nameOf(table)} (${table.columns.map(({ name }) => quoted(name)).join(', ')})`;

/** Text that any server reads back as it was, however long the copying takes. */
const SETTINGS = `set local datestyle = iso; set local intervalstyle = postgres; set local extra_float_digits = 3;
  set local statement_timeout = 0; set local idle_in_transaction_session_timeout = 0`;

/**
 * Begins a transaction that only reads, in which no table can change its shape. The locks come before its snapshot, to which
 * a table that had been rewritten meanwhile would look empty.
 */
export async function beginReading(client: pg.Client): Promise<void> {
  const tables = await tablesOf(kyselyOnClient(client));
  await client.query(`begin isolation level repeatable read, read only; ${SETTINGS}`);
  await client.query(`lock table ${tables.map(nameOf).join(', ')} in access share mode`);
}

/** All the tables as of one moment, while syncs go on. It follows `beginReading`. */
export async function* copyOut(client: pg.Client): AsyncIterable<Buffer> {
  const tables = await tablesOf(kyselyOnClient(client));
  yield frameOf(Buffer.from(JSON.stringify(tables)));
  for (const table of tables) {
    for await (const rows of client.query(copyTo(`copy ${withColumns(table)} to stdout`)))
      if (rows.length > 0) yield frameOf(rows);
    yield END_OF_PART;
  }
}

/** No migration makes the tables and columns that report files have brought. */
async function addWhatReportsBrought(db: Db, wanted: TableShape[]): Promise<void> {
  const made = await tablesOf(db);
  for (const table of wanted) {
    const { schema, name } = table;
    const stored = made.find((each) => nameOf(each) === nameOf(table))?.columns;
    const isReport = schema === 'analytics' && (isReportType(name) || isNetworkType(name));
    if (!stored) await sql.raw(isReport ? reportTableOf(name) : `create table ${nameOf(table)} ()`).execute(db);
    for (const column of table.columns.filter((each) => !stored?.some((other) => other.name === each.name))) {
      // The cast refuses anything but the name of a type.
      await sql`select ${column.type}::regtype`.execute(db);
      const type = sql.raw(`${column.type}${isReport && column.type === 'text' ? ' collate "C"' : ''}`);
      await sql`alter table ${sql.id(schema, name)} add column if not exists ${sql.id(column.name)} ${type}`.execute(
        db,
      );
    }
  }
}

async function moveCountersOn(db: Db): Promise<void> {
  const counters = sql<{ table_schema: string; table_name: string; column_name: string }>`
    select table_schema, table_name, column_name from information_schema.columns where table_schema = 'pipeline' and is_identity = 'YES'`;
  for (const { table_schema, table_name, column_name } of await rowsOf(db, counters))
    await sql`
      select setval(pg_get_serial_sequence(${`${table_schema}.${table_name}`}, ${column_name}), max(${sql.id(column_name)}))
      from ${sql.id(table_schema, table_name)}`.execute(db);
}

/** Makes the tables as they were after that migration, and fills them. It is one transaction, which closing the client undoes. */
export async function copyIn(client: pg.Client, migration: string, bytes: AsyncIterable<Buffer>): Promise<void> {
  const [db, frames] = [kyselyOnClient(client), new FrameReader(bytes)];
  const tables = JSON.parse((await frames.next()).toString()) as TableShape[];
  await client.query(`begin; ${SETTINGS}`);
  await migrateTo(db, migration);
  await addWhatReportsBrought(db, tables);
  await client.query(`truncate ${tables.map(nameOf).join(', ')}`);
  for (const table of tables)
    await pipeline(frames.part(), client.query(copyFrom(`copy ${withColumns(table)} from stdin`)));
  await moveCountersOn(db);
  // The backup's views were not copied, so the next migration must apply them all.
  if (tables.some(({ columns }) => columns.some(({ name }) => name === 'view_digests')))
    await db.updateTable('pipeline.settings').set({ views_revision: 0, view_digests: {} }).execute();
  await client.query('commit');
}

export const endReading = (client: pg.Client) => client.query('commit');
