import { sql } from 'kysely';
import { groupBy } from '../../common/lists.ts';
import { DATA_TABLES, declarationOf, RESOURCES, type Resource } from '../../resources/index.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import type { Db } from '../database.ts';
import { rowsOf, selectFor } from '../queries.ts';
import { asOf } from './problems.ts';

async function byChannel<Row extends { channel_id: string }>(query: { execute(): Promise<Row[]> }) {
  const groups = groupBy(await query.execute(), (row) => row.channel_id);
  return new Map([...groups].map(([id, rows]) => [id, rows.map(({ channel_id, ...row }) => row)]));
}

export const freshnessOf = (db: Db, channelIds: string[], now: Date) =>
  asOf(db, now, (trx) => readFreshness(trx, channelIds));

function readFreshness(db: Db, channelIds: string[]) {
  const query = selectFor(db, 'reporting.freshness', channelIds)
    .select(['channel_id', 'resource', 'state', 'synced_at', 'checked_at', 'skip_reason', 'notice'])
    .select((eb) => eb.cast<number>('open_cursors', 'integer').as('open_cursors'))
    .select((eb) => eb.cast<number>('open_gaps', 'integer').as('open_gaps'))
    .select((eb) => eb.cast<number>('rejected_items', 'integer').as('rejected_items'));
  return byChannel(query.orderBy((eb) => sql`array_position(${RESOURCES}::text[], ${eb.ref('resource')})`));
}

export type Freshness = NonNullable<ReturnType<Awaited<ReturnType<typeof freshnessOf>>['get']>>[number];

export const gapsOf = (db: Db, channelIds: string[]) =>
  byChannel(selectFor(db, 'reporting.open_gaps', channelIds).selectAll().orderBy('noticed_at', 'desc'));

/** Today's shared units. */
export function usageOf(db: Db, channelIds: string[], now: Date) {
  const usage = selectFor(db, 'pipeline.quota_usage', channelIds).select(['channel_id', 'resource', 'units']);
  return byChannel(usage.where('bucket', '=', 'shared').where('day', '=', quotaDay(now).day));
}

export function unfinishedCapturesOf(db: Db, channelIds: string[]) {
  const captures = selectFor(db, 'pipeline.live_captures', channelIds).where('status', '<>', 'done');
  return byChannel(captures.select(['channel_id', 'video_id', 'status', 'polled_at', 'error']));
}

export interface Holdings {
  /** Current rows. */
  stored: Partial<Record<Resource, number>>;
  /** YouTube's own count, where it gives one. */
  counted: Partial<Record<Resource, number | null>>;
  /** The days that the Analytics API has given. */
  analytics_days: { first: string; last: string } | null;
  /** The date of the latest export of members that was imported. */
  members_imported_at: Date | null;
  /** When the first reports are due, while none has come. */
  first_reports_at: Date | null;
}

/** A resource's name and its current rows, for the channel `c`. Reports can have millions, which were counted as they came. */
function storedOf(resource: Resource) {
  const { tables, countedIn = Object.keys(tables)[0] } = declarationOf(resource);
  if (!countedIn) return [];
  const removal = DATA_TABLES.find(({ name }) => name === countedIn)?.removal;
  const count = countedIn === 'pipeline.report_days' ? sql`coalesce(sum(row_count), 0)` : sql`count(*)`;
  const isCurrent = removal ? sql`${sql.id(removal)} is null` : sql`true`;
  return sql`${sql.lit(resource)}, (select ${count} from ${sql.table(countedIn)} as t where t.channel_id = c.channel_id and ${isCurrent})`;
}

export async function holdingsOf(db: Db, channelIds: string[]): Promise<Map<string, Holdings>> {
  const query = sql<Holdings & { channel_id: string }>`
    select channel_id,
      json_build_object(${sql.join(RESOURCES.flatMap(storedOf))}) as stored,
      (select json_build_object('first', min(day), 'last', max(day)) from analytics.channel_days as d
        where d.channel_id = c.channel_id having count(*) > 0) as analytics_days,
      json_build_object(
        'videos', video_count,
        'comments', (select sum(comment_count) from youtube.videos as v where v.channel_id = c.channel_id and removed_at is null)
      ) as counted,
      (select max(as_of) from pipeline.member_imports as i where i.channel_id = c.channel_id) as members_imported_at,
      (select min(created_at) + interval '48 hours' from pipeline.report_jobs as j
        where j.channel_id = c.channel_id and not exists (select from pipeline.report_days as d where d.channel_id = c.channel_id)) as first_reports_at
    from youtube.channels as c where channel_id = any (${channelIds}::text[])`;
  const holdings = await rowsOf(db, query);
  return new Map(holdings.map((each) => [each.channel_id, each]));
}

export const usageByMethod = (db: Db, now: Date) =>
  db
    .selectFrom('pipeline.quota_usage')
    .select((eb) => ['method', 'bucket', eb.cast<number>(eb.fn.sum('calls'), 'integer').as('calls')])
    .select((eb) => eb.cast<number>(eb.fn.sum('units'), 'integer').as('units'))
    .where('day', '=', quotaDay(now).day)
    .groupBy(['method', 'bucket'])
    .orderBy('units', 'desc')
    .orderBy('method')
    .execute();
