// Which Pacific days a channel and its videos have, for planning the queries of the Analytics API.

import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { firstValue, selectFor, valuesOf } from '../queries.ts';

export const pacificDay = (column: string) =>
  sql<string>`(${sql.ref(column)} at time zone 'America/Los_Angeles')::date`;

/** The day on which the channel was made, or that of an older video. Null while the channel's is not known. */
export async function foundingDay(db: Db, channelId: string): Promise<string | null> {
  const oldest = selectFor(db, 'youtube.videos', channelId).select(({ fn }) =>
    fn.min(pacificDay('published_at')).as('day'),
  );
  const found = selectFor(db, 'youtube.channels', channelId)
    .select(sql<string>`least(${pacificDay('published_at')}, ${oldest})`.as('day'))
    .where('published_at', 'is not', null);
  return (await firstValue(found)) ?? null;
}

export async function publishingDays(db: Db, channelId: string, video_id: string[]): Promise<Map<unknown, string>> {
  const videos = selectFor(db, 'youtube.videos', channelId, { video_id }).select([
    'video_id',
    pacificDay('published_at').as('day'),
  ]);
  return new Map((await videos.execute()).map((video) => [video.video_id, video.day]));
}

/** The days that the channel's totals cover. Each is null while there are none. */
export const coveredDays = (db: Db, channelId: string) =>
  selectFor(db, 'analytics.channel_days', channelId)
    .select(({ fn }) => [
      fn.min<string | null>('day').filterWhere('views', '>', '0').as('first'),
      fn.max<string | null>('day').filterWhere('views', 'is not', null).as('last'),
      fn.max<string | null>('day').filterWhere('estimated_revenue', 'is not', null).as('lastOfRevenue'),
      fn.max<string | null>('day').filterWhere('estimated_revenue', '<>', '0').as('lastEarning'),
    ])
    .executeTakeFirstOrThrow();

/** The first days of the months in which the channel had views, the latest first. */
export const watchedMonths = (db: Db, channelId: string) =>
  valuesOf(
    selectFor(db, 'analytics.channel_days', channelId)
      .select(sql<string>`date_trunc('month', day::timestamp)::date`.as('month'))
      .distinct()
      .where('views', '>', '0')
      .orderBy('month', 'desc'),
  );

export const firstMonthOfTerms = (db: Db, channelId: string) =>
  firstValue(
    selectFor(db, 'analytics.search_terms', channelId)
      .select('period_start')
      .where(sql<boolean>`period_end - period_start <= 31`)
      .orderBy('period_start')
      .limit(1),
  );

/** The current streams and premieres that had ended by that day, the latest first. */
export const endedStreams = (db: Db, channelId: string, day: string) =>
  selectFor(db, 'youtube.videos', channelId, { removed_at: null })
    .select(['video_id', pacificDay('live_started_at').as('from'), pacificDay('live_ended_at').as('until')])
    .whereRef('live_started_at', '<=', 'live_ended_at')
    .where(pacificDay('live_ended_at'), '<=', day)
    .orderBy('live_ended_at', 'desc')
    .execute();

/** The sum of each of these videos' stored days, up to that one. */
export async function storedViews(
  db: Db,
  channelId: string,
  video_id: string[],
  until: string,
): Promise<Map<unknown, number>> {
  const sums = selectFor(db, 'analytics.video_days', channelId, { video_id })
    .select(['video_id', sql<number>`coalesce(sum(views), 0)::float8`.as('views')])
    .where('day', '<=', until)
    .groupBy('video_id');
  return new Map((await sums.execute()).map((video) => [video.video_id, video.views]));
}
