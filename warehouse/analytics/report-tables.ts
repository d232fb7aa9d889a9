// A report's table takes its columns from the files.

import pRetry from 'p-retry';
import pg from 'pg';
import { LOCK_TIMEOUT, RETRIES } from '../../common/policies.ts';
import { isNetworkType, type NetworkType } from '../../resources/network-reports.ts';
import { REPORT_TYPES, type ReportType } from '../../resources/report-types.ts';
import { typeOfReportColumn } from '../../schema/report.ts';
import { isLockedOut } from '../blockers.ts';
import { trackChanges } from '../change-log.ts';
import { applyRules } from '../credentials/row-rules.ts';
import { kyselyOnClient } from '../database.ts';

const NUMBER = '^-?[0-9]+([.][0-9]+)?([eE][-+]?[0-9]{1,3})?$';
const quoted = pg.escapeIdentifier;

/** The SQL that makes a report's table, before it has the columns of any file. */
export function reportTableOf(type: ReportType | NetworkType): string {
  const [owner, about] = isNetworkType(type)
    ? ['channel_id text collate "C", content_owner text collate "C" not null, file_day date not null', '']
    : ['channel_id text collate "C" not null', ` ${REPORT_TYPES[type].about}.`];
  return `
    create table analytics.${type} (date date not null, ${owner}, loaded_at timestamptz not null default clock_timestamp());
    create index on analytics.${type} (channel_id, date);
    ${isNetworkType(type) ? `create index on analytics.${type} (content_owner, file_day);` : ''}
    comment on table analytics.${type} is ${pg.escapeLiteral(`One row per line of the ${type} report.${about}`)}`;
}

/** Every reader of the table would queue behind a long wait for its lock. So this waits briefly, a few times. */
async function alter(client: pg.PoolClient, table: string, change: string): Promise<void> {
  await client.query('savepoint altering');
  await pRetry(() => client.query(`set local lock_timeout = ${LOCK_TIMEOUT}; alter table ${table} ${change}`), {
    ...RETRIES.newColumn,
    shouldRetry: ({ error }) => isLockedOut(error) && client.query('rollback to savepoint altering').then(() => true),
  });
}

/** Gives the table every column of the file, and returns their types. An unknown column is numeric until a value says not. */
export async function fitTable(
  client: pg.PoolClient,
  type: ReportType | NetworkType,
  columns: string[],
  typeOf = typeOfReportColumn,
): Promise<Map<string, string>> {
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
    let wanted = stored ?? typeOf(column) ?? 'numeric';
    if (wanted !== 'text' && !(stored && typeOf(column))) {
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
