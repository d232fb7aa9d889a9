// What is left of a clock that was once wrong.

import { sql } from 'kysely';
import { plus } from '../../common/time.ts';
import { NOTICED_SKEW } from '../../youtube/clock.ts';
import type { Db } from '../database.ts';
import { anyOf, firstValue, rowsOf, selectFor, valuesOf } from '../queries.ts';
import { workOutDaysAgain } from '../youtube/statistics.ts';

/** The latest time that Google is known to have agreed with, for when it cannot be asked. It is never after `now`. */
export async function provenTime(db: Db, now: Date): Promise<Date> {
  const synced = db.selectFrom('pipeline.resources').select(({ fn }) => fn.max<Date | null>('synced_at').as('at'));
  return (await firstValue(synced.where('synced_at', '<=', now))) ?? new Date(0);
}

/** Times that come from YouTube, from a file or from Postgres. Every other is this machine's own. */
const NOT_OURS = [
  'watermark',
  'reached_at',
  'created_at',
  'missed_from',
  'as_of',
  'erased_at',
  'changes_kept_from',
  'channels_changed_at',
];
const OURS_IN_YOUTUBE = ['changed_at', 'removed_at', 'left_at', 'erased_at', 'observed_at', 'previous_observed_at'];

async function ownTimes(db: Db) {
  const query = sql<{ name: string; column: string; is_of_channel: boolean; others: string[] | null }>`
    select c.oid::regclass::text as name, a.attname as column,
      exists (select from pg_attribute where attrelid = c.oid and attname = 'channel_id') as is_of_channel,
      (select array(select attname::text from pg_attribute where attrelid = c.oid and attnum = any (conkey) and attnum <> a.attnum)
        from pg_constraint where conrelid = c.oid and contype = 'p' and a.attnum = any (conkey)) as others
    from pg_class as c
    join pg_attribute as a on a.attrelid = c.oid and a.atttypid = 'timestamptz'::regtype and a.attgenerated = '' and not a.attisdropped
    where c.relkind = 'r' and c.relname not in ('video_days', 'quota_ledger', 'request_windows', 'requests')
      and case c.relnamespace::regnamespace::text
        when 'pipeline' then a.attname <> all (${NOT_OURS}::text[])
        when 'youtube' then a.attname = any (${OURS_IN_YOUTUBE}::text[])
      end`;
  return rowsOf(db, query);
}

/**
 * If a run or a count of a channel lies in the future, the clock was ahead then. Its times would hold up later work until that date, so
 * they are all brought back to just before `now`, which Google must have confirmed. Observations keep their order.
 */
export async function bringBackFutureTimes(trx: Db, channelIds: string[], now: Date): Promise<void> {
  const limit = plus(now, 2 * NOTICED_SKEW);
  const runs = selectFor(trx, 'pipeline.runs', channelIds).where(
    sql<boolean>`greatest(started_at, finished_at) > ${limit}`,
  );
  const counted = selectFor(trx, 'pipeline.channels', channelIds).where('counted_at', '>', limit);
  const ahead = await valuesOf(runs.select('channel_id').union(counted.select('channel_id')));
  if (ahead.length === 0) return;
  const before = sql`(${now}::timestamptz - interval '1 second')`;
  for (const { name, column, is_of_channel, others } of await ownTimes(trx)) {
    const [table, time] = [sql.raw(name), sql.id(column)];
    const isFuture = sql`${time} > ${limit} and ${is_of_channel ? sql`channel_id = ${anyOf(ahead)}` : sql`true`}`;
    const place = others
      ? sql`row_number() over (partition by ${sql.join(others.map((other) => sql.id(other)))} order by ${time} desc) - 1`
      : sql`0`;
    await sql`
      update ${table} as t set ${time} = ${before} - moved.place * interval '1 ms'
      from (select ctid as address, ${place} as place from ${table} where ${isFuture}) as moved where t.ctid = moved.address
    `.execute(trx);
  }
  for (const channelId of ahead) await workOutDaysAgain(trx, channelId);
}
