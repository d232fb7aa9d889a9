// A content owner's files. Each has all its channels, and is replaced whole: an adjustment in it may be dated in an earlier month.

import type { Readable } from 'node:stream';
import { sql } from 'kysely';
import pg from 'pg';
import type { NetworkType } from '../../resources/network-reports.ts';
import { typeOfFinancialColumn, typeOfReportColumn } from '../../schema/report.ts';
import { asWholeNumber, sqlOfValue, withLines } from '../analytics/report-lines.ts';
import type { ReportFile } from '../analytics/report-loader.ts';
import { fitTable } from '../analytics/report-tables.ts';
import type { Db } from '../database.ts';
import { hasRows, rowsOf } from '../queries.ts';

export interface NetworkFile extends Omit<ReportFile, 'channelId' | 'type'> {
  contentOwner: string;
  type: NetworkType;
  isFinancial: boolean;
}

const quoted = pg.escapeIdentifier;

/** Some financial reports have neither a date nor a channel. */
const TELLING = /^(date|channel_id|adjustment_type)$|_id$|revenue|payment|tax/;

/** A file's column of such a name would take the place of one of the table's own. */
const OURS = ['content_owner', 'file_day', 'loaded_at'];

/** A line's date, which in a monthly file can be a month alone. */
const DATE = `coalesce(nullif(regexp_replace(${asWholeNumber('date')}, '^(\\d{4})-?(\\d\\d)$', '\\1-\\2-01'), '')::date, $2::date)`;

/** Beside a line's own channel, a column such as asset_channel_id can name another. */
const OTHER_CHANNEL = /_channel_id$/;

/** Takes out of the file the channels that were forgotten, and have not been registered again since. */
async function dropForgotten(client: pg.PoolClient, given: string[]): Promise<void> {
  // `forget` waits for this lock, or else has committed.
  await client.query('lock table pipeline.forgotten_channels in share mode');
  for (const column of given.filter((name) => name === 'channel_id' || OTHER_CHANNEL.test(name))) {
    const { rows } = await client.query<{ id: string }>(`
      select id from (select distinct ${quoted(column)} as id from report_lines where exists (select from pipeline.forgotten_channels)) as named
      where encode(sha256(convert_to(id, 'utf8')), 'hex') in (select channel_hash from pipeline.forgotten_channels)
        and id collate "C" not in (select channel_id from pipeline.channels)`);
    const change =
      column === 'channel_id' ? 'delete from report_lines' : `update report_lines set ${quoted(column)} = null`;
    if (rows.length > 0) await client.query(`${change} where ${quoted(column)} = any ($1)`, [rows.map(({ id }) => id)]);
  }
}

/** Blanks a channel's id in the lines of other channels. Their figures are the content owner's, and stay. */
export async function forgetInOtherLines(trx: Db, channelId: string): Promise<void> {
  const columns = sql<Record<'table_name' | 'column_name', string>>`
    select table_name, column_name from information_schema.columns
    where table_schema = 'analytics' and table_name in (select report_type from pipeline.content_owner_files)
      and column_name ~ ${OTHER_CHANNEL.source} and data_type = 'text'`;
  for (const { table_name, column_name } of await rowsOf(trx, columns))
    await sql`update ${sql.id('analytics', table_name)} set ${sql.id(column_name)} = null where ${sql.id(column_name)} = ${channelId}`.execute(
      trx,
    );
}

async function replaceFile(client: pg.PoolClient, file: NetworkFile, given: string[], now: Date): Promise<number> {
  const { contentOwner, type, day } = file;
  const hasChannel = given.includes('channel_id');
  await dropForgotten(client, given);
  // One loader per table at a time, so that two cannot add the same column or replace the same file.
  await client.query('select pg_advisory_xact_lock(hashtext($1))', [`tubewell ${type}`]);
  const claim = await client.query(
    `insert into pipeline.content_owner_files as stored values ($1, $2, $3, $4, $5, $6, $7, (select count(*) from report_lines), $8)
     on conflict (content_owner, report_type, day) do update
     set (report_id, version, created_at, loaded_at, row_count) = (excluded.report_id, excluded.version, excluded.created_at, excluded.loaded_at, excluded.row_count)
     where (excluded.version, excluded.created_at) > (stored.version, stored.created_at)`,
    [contentOwner, type, day, file.reportId, file.version, file.createdAt, now, file.isFinancial],
  );
  if (claim.rowCount === 0) return 0;

  for (const name of given.filter((column) => OURS.includes(column)))
    await client.query(`alter table report_lines rename ${name} to given_${name}`);
  const values = given
    .filter((column) => column !== 'date' && column !== 'channel_id')
    .map((column) => (OURS.includes(column) ? `given_${column}` : column));
  const types = await fitTable(client, type, values, file.isFinancial ? typeOfFinancialColumn : typeOfReportColumn);
  await client.query(`delete from analytics.${type} where content_owner = $1 and file_day = $2`, [contentOwner, day]);
  const keys = [
    '$1',
    '$2::date',
    given.includes('date') ? DATE : '$2::date',
    hasChannel ? "nullif(channel_id, '')" : 'null',
  ];
  const inserted = await client.query(
    `insert into analytics.${type} (${['content_owner', 'file_day', 'date', 'channel_id', ...values].map(quoted).join(', ')})
     select ${[...keys, ...values.map((column) => sqlOfValue(column, types.get(column)))].join(', ')} from report_lines`,
    [contentOwner, day],
  );
  await client.query('update pipeline.content_owners set progress_at = $2 where content_owner = $1', [
    contentOwner,
    now,
  ]);
  return inserted.rowCount ?? 0;
}

/** Loads a file in place of any older one for its day or month. Returns how many rows were loaded. */
export const loadNetworkFile = (pool: pg.Pool, file: NetworkFile, csv: Readable, now: Date): Promise<number> =>
  withLines(pool, csv, TELLING, (client, columns) => replaceFile(client, file, columns, now));

/** The file that each loaded day or month of a type came from. */
export async function loadedFiles(db: Db, content_owner: string, report_type: NetworkType) {
  const files = db.selectFrom('pipeline.content_owner_files').selectAll();
  const rows = await files.where((eb) => eb.and({ content_owner, report_type })).execute();
  return new Map(rows.map(({ day, version, created_at }) => [day, { version, createdAt: created_at.toISOString() }]));
}

export const hasFinancialFiles = (db: Db, content_owner: string): Promise<boolean> =>
  hasRows(db.selectFrom('pipeline.content_owner_files').where((eb) => eb.and({ content_owner, is_financial: true })));
