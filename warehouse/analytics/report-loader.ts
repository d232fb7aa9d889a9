import type { Readable } from 'node:stream';
import pg from 'pg';
import type { ReportType } from '../../resources/report-types.ts';
import { asWholeNumber, sqlOfValue, withLines } from './report-lines.ts';
import { fitTable } from './report-tables.ts';

export interface ReportFile {
  channelId: string;
  type: ReportType;
  version: number;
  reportId: string;
  /** The Pacific day that it covers. */
  day: string;
  createdAt: string;
}

const quoted = pg.escapeIdentifier;

async function replaceDay(client: pg.PoolClient, file: ReportFile, columns: string[], now: Date): Promise<number> {
  const { channelId, type, day } = file;
  // `forget` waits for this lock, or else has deleted the row.
  const channel = await client.query('select from pipeline.channels where channel_id = $1 for key share', [channelId]);
  if (channel.rowCount === 0) return 0;
  // One loader per table at a time, so that two cannot add the same column or replace the same day.
  await client.query('select pg_advisory_xact_lock(hashtext($1))', [`tubewell ${type}`]);
  const claim = await client.query(
    `insert into pipeline.report_days as stored values ($1, $2, $3, $4, $5, $6, $7, (select count(*) from report_lines))
     on conflict (channel_id, report_type, day) do update
     set (report_id, version, created_at, loaded_at, row_count) = (excluded.report_id, excluded.version, excluded.created_at, excluded.loaded_at, excluded.row_count)
     where (excluded.version, excluded.created_at) > (stored.version, stored.created_at)`,
    [channelId, type, day, file.reportId, file.version, file.createdAt, now],
  );
  if (claim.rowCount === 0) return 0;

  const values = columns.filter((column) => column !== 'date' && column !== 'channel_id');
  const types = await fitTable(client, type, values);
  const date = columns.includes('date') ? `coalesce(nullif(${asWholeNumber('date')}, '')::date, $2::date)` : '$2::date';
  await client.query(
    `delete from analytics.${type} where channel_id = $1 and date = any (array(select distinct ${date} from report_lines) || $2::date)`,
    [channelId, day],
  );
  const inserted = await client.query(
    `insert into analytics.${type} (${['channel_id', 'date', ...values].map(quoted).join(', ')})
     select ${['$1', date, ...values.map((column) => sqlOfValue(column, types.get(column)))].join(', ')} from report_lines`,
    [channelId, day],
  );
  return inserted.rowCount ?? 0;
}

/** Loads a channel's report in place of any older one for its day. Returns how many rows were loaded. */
export const loadReport = (pool: pg.Pool, file: ReportFile, csv: Readable, now: Date): Promise<number> =>
  withLines(pool, csv, /^(date|channel_id)$/, (client, columns) => replaceDay(client, file, columns, now));
