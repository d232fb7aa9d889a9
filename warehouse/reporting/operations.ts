import { type Expression, sql } from 'kysely';
import type { Db } from '../database.ts';
import { rowCount, selectFor } from '../queries.ts';
import { total } from './figures.ts';

const localTime = (time: Expression<unknown>) =>
  sql<string | null>`to_char(${time} at time zone reporting.time_zone(), 'YYYY-MM-DD HH24:MI')`;

/** The time now in the warehouse's zone, and that zone. */
export const localNow = (db: Db) =>
  db
    .selectFrom('pipeline.settings')
    .select(['time_zone', localTime(sql`now()`).as('at')])
    .executeTakeFirstOrThrow();

/** How current a channel is, what is missing of it, and what it has cost. */
export async function operationsOf(db: Db, channelId: string) {
  const resources = selectFor(db, 'reporting.freshness', channelId).select(({ fn, ref }) => [
    'resource',
    'state',
    fn.coalesce('skip_reason', 'notice').as('reason'),
    localTime(ref('synced_at')).as('synced'),
    localTime(ref('checked_at')).as('checked'),
  ]);
  const gaps = selectFor(db, 'reporting.open_gaps', channelId).select(({ fn }) => [
    'resource',
    fn.max('detail').as('detail'),
    rowCount,
  ]);
  const units = selectFor(db, 'reporting.quota_daily', channelId).select(({ ref }) => [
    'day',
    total(ref('units')).as('units'),
  ]);
  return {
    resources: await resources.orderBy('state').orderBy('resource').execute(),
    gaps: await gaps.groupBy(['resource', 'reason']).orderBy('count', 'desc').limit(10).execute(),
    units: await units.where('bucket', '=', 'shared').groupBy('day').orderBy('day').execute(),
  };
}
