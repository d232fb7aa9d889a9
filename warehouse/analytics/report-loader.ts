import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { parse } from 'csv-parse/sync';
import pRetry from 'p-retry';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { codeOf, messageOf } from '../../common/errors.ts';
import { LOCK_TIMEOUT, RETRIES } from '../../common/policies.ts';
import { REPORT_TYPES, type ReportType } from '../../resources/report-types.ts';
import { typeOfReportColumn } from '../../schema/report.ts';
import { isLockedOut } from '../blockers.ts';
import { trackChanges } from '../change-log.ts';
import { applyRules } from '../credentials/row-rules.ts';
import { kyselyOnClient } from '../database.ts';

export interface ReportFile {
  channelId: string;
  type: ReportType;
  version: number;
  reportId: string;
  /** The Pacific day that it covers. */
  day: string;
  createdAt: string;
}

/** The file cannot be read as a report. Nothing of it was loaded. */
export class MalformedReport extends Error {}

/** It is something else altogether, such as a proxy's page. */
export class NotAReport extends MalformedReport {}

const MAX_HEADER_BYTES = 64 * 1024;
const NUMBER = '^-?[0-9]+([.][0-9]+)?([eE][-+]?[0-9]{1,3})?$';
const quoted = pg.escapeIdentifier;

/** The columns whose values are numbers that stand for names, such as 5 for YouTube's search. */
const CODE = /_(type|service)$|^operating_system$/;

/** A file can give a date or a code as a float: 20260328.0 or 2.0260328E7. This SQL gives the digits alone. */
const asWholeNumber = (column: string) =>
  `case when ${column} ~ '^[0-9]+[.][0-9]+([eE][+]?[0-9]{1,2})?$' then trim_scale(${column}::numeric)::text else ${column} end`;

/** Reads up to the end of the header, and leaves the rest of the file to be streamed. */
async function splitHeader(csv: Readable): Promise<{ columns: string[]; body: AsyncIterable<Buffer> }> {
  const chunks: AsyncIterator<Buffer> = csv[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (!head.includes('\n') && head.length < MAX_HEADER_BYTES) {
    const chunk = await chunks.next();
    if (chunk.done) break;
    head = Buffer.concat([head, chunk.value]);
  }
  const end = head.includes('\n') ? head.indexOf('\n') + 1 : head.length;
  const [names = []] = parse(head.subarray(0, end), {
    bom: true,
    relax_quotes: true,
    skip_records_with_error: true,
  }) as string[][];
  const columns = names.map((name) =>
    name
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '_')
      .slice(0, 63),
  );
  if (!columns.includes('date') && !columns.includes('channel_id'))
    throw new NotAReport('Its first line is not a report header.');
  if (columns.includes('') || new Set(columns).size < columns.length)
    throw new MalformedReport('Its header has an empty or repeated name.');
  async function* body() {
    yield head.subarray(end);
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return { columns, body: body() };
}

/** The SQL that makes a report's table, before it has the columns of any file. */
export const reportTableOf = (type: ReportType) => `
  create table analytics.${type} (
    date date not null, channel_id text collate "C" not null, loaded_at timestamptz not null default clock_timestamp());
  create index on analytics.${type} (channel_id, date);
  comment on table analytics.${type} is ${pg.escapeLiteral(`One row per line of the ${type} report. ${REPORT_TYPES[type].about}.`)}`;

/** Every reader of the table would queue behind a long wait for its lock. So this waits briefly, a few times. */
async function alter(client: pg.PoolClient, table: string, change: string): Promise<void> {
  await client.query('savepoint altering');
  await pRetry(() => client.query(`set local lock_timeout = ${LOCK_TIMEOUT}; alter table ${table} ${change}`), {
    ...RETRIES.newColumn,
    shouldRetry: ({ error }) => isLockedOut(error) && client.query('rollback to savepoint altering').then(() => true),
  });
}

/** Gives the table every column of the file, and returns their types. An unknown column is numeric until a value says not. */
async function fitTable(client: pg.PoolClient, type: ReportType, columns: string[]): Promise<Map<string, string>> {
  const table = `analytics.${type}`;
  const { rows } = await client.query<{ name: string; type: string }>(
    'select attname as name, format_type(atttypid, null) as type from pg_attribute where attrelid = to_regclass($1) and attnum > 0 and not attisdropped',
    [table],
  );
  if (rows.length === 0) {
    await client.query(reportTableOf(type));
    await trackChanges(kyselyOnClient(client), table);
    await applyRules(kyselyOnClient(client), table);
  }
  const types = new Map(rows.map((row) => [row.name, row.type]));
  for (const column of columns) {
    const name = quoted(column);
    const stored = types.get(column);
    let wanted = stored ?? typeOfReportColumn(column) ?? 'numeric';
    if (wanted !== 'text' && !(stored && typeOfReportColumn(column))) {
      const { rowCount } = await client.query(
        `select from report_lines where ${name} <> '' and ${name} !~ $1 limit 1`,
        [NUMBER],
      );
      if (rowCount && !stored) wanted = 'text';
      else if (rowCount) wanted = await widenToText(client, table, column);
    }
    if (!stored) await alter(client, table, `add column ${name} ${wanted}${wanted === 'text' ? ' collate "C"' : ''}`);
    types.set(column, wanted);
  }
  return types;
}

async function widenToText(client: pg.PoolClient, table: string, column: string): Promise<'text'> {
  await alter(client, table, `alter column ${quoted(column)} type text collate "C"`);
  return 'text';
}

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
  const cast = (column: string) => {
    const text = CODE.test(column) ? asWholeNumber(quoted(column)) : quoted(column);
    return `nullif(${text}, '')${types.get(column) === 'text' ? '' : '::numeric'}`;
  };
  const date = columns.includes('date') ? `coalesce(nullif(${asWholeNumber('date')}, '')::date, $2::date)` : '$2::date';
  await client.query(
    `delete from analytics.${type} where channel_id = $1 and date = any (array(select distinct ${date} from report_lines) || $2::date)`,
    [channelId, day],
  );
  const inserted = await client.query(
    `insert into analytics.${type} (${['channel_id', 'date', ...values].map(quoted).join(', ')})
     select ${['$1', date, ...values.map(cast)].join(', ')} from report_lines`,
    [channelId, day],
  );
  return inserted.rowCount ?? 0;
}

/**
 * Streams a report into its table in one transaction, in place of any older report for its day. Postgres parses the
 * CSV, so memory stays flat. Returns how many rows were loaded.
 */
export async function loadReport(pool: pg.Pool, file: ReportFile, csv: Readable, now: Date): Promise<number> {
  const { columns, body } = await splitHeader(csv);
  const client = await pool.connect();
  try {
    await client.query(
      `begin; create temp table report_lines (${columns.map((name) => `${quoted(name)} text`).join(', ')}) on commit drop`,
    );
    await pipeline(
      withoutTrailingBlankLines(body),
      client.query(copyFrom('copy report_lines from stdin (format csv)')),
    );
    const rows = await replaceDay(client, file, columns, now);
    await client.query('commit');
    client.release();
    return rows;
  } catch (error) {
    // Closing the connection rolls back, whatever state COPY was left in.
    client.release(true);
    throw /^(22...|0A000)$/.test(codeOf(error) ?? '') ? new MalformedReport(messageOf(error)) : error;
  }
}

/** COPY takes a blank line for a row with too few columns. */
async function* withoutTrailingBlankLines(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const end = chunk.findLastIndex((byte) => byte !== 10 && byte !== 13) + 1;
    if (end > 0) yield Buffer.concat([held, chunk.subarray(0, end)]);
    held = end > 0 ? chunk.subarray(end) : Buffer.concat([held, chunk]);
  }
}
