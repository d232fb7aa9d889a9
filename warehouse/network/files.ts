// A content owner's files. Each has all its channels, and is replaced whole: an adjustment in it may be dated in an earlier month.

import type { Readable } from 'node:stream';
import pg from 'pg';
import type { NetworkType } from '../../resources/network-reports.ts';
import { typeOfFinancialColumn, typeOfReportColumn } from '../../schema/report.ts';
import { asWholeNumber, sqlOfValue, withLines } from '../analytics/report-lines.ts';
import type { ReportFile } from '../analytics/report-loader.ts';
import { fitTable } from '../analytics/report-tables.ts';
import type { Db } from '../database.ts';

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

/** The channels in the file that were forgotten, and have not been registered again since. */
async function forgottenIn(client: pg.PoolClient): Promise<string[]> {
  // `forget` waits for this lock, or else has committed.
  await client.query('lock table pipeline.forgotten_channels in share mode');
  const { rows } = await client.query<{ channel_id: string }>(`
    select channel_id from (select distinct channel_id from report_lines where exists (select from pipeline.forgotten_channels)) as named
    where encode(sha256(convert_to(channel_id, 'utf8')), 'hex') in (select channel_hash from pipeline.forgotten_channels)
      and channel_id collate "C" not in (select channel_id from pipeline.channels)`);
  return rows.map(({ channel_id }) => channel_id);
}

async function replaceFile(client: pg.PoolClient, file: NetworkFile, given: string[], now: Date): Promise<number> {
  const { contentOwner, type, day } = file;
  const hasChannel = given.includes('channel_id');
  const forgotten = hasChannel ? await forgottenIn(client) : [];
  if (forgotten.length > 0) await client.query('delete from report_lines where channel_id = any ($1)', [forgotten]);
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
