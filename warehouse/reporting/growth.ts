import type { Db } from '../database.ts';
import { rowCount, selectFor, valuesOf } from '../queries.ts';
import { storedChannel } from '../youtube/videos.ts';

/** A channel's totals, and its latest days, oldest first. */
export async function growthOf(db: Db, channelId: string, days: number) {
  const count = async (table: 'youtube.videos' | 'youtube.comments') =>
    (await valuesOf(selectFor(db, table, channelId).select(rowCount).where('removed_at', 'is', null)))[0];
  const [channel, videos, comments, latest] = await Promise.all([
    storedChannel(db, channelId),
    count('youtube.videos'),
    count('youtube.comments'),
    selectFor(db, 'reporting.channel_daily', channelId).selectAll().orderBy('day', 'desc').limit(days).execute(),
  ]);
  return { channel, videos, comments, days: latest.reverse() };
}

export async function videoRankingsOf(db: Db, channelId: string) {
  const best = (column: 'view_count' | 'views_vs_median', least: number) =>
    selectFor(db, 'reporting.video_performance', channelId)
      .select((eb) => ['video_id', 'title', eb.ref(column).$notNull().as('value')])
      .where(column, '>=', least)
      .orderBy(column, 'desc')
      .orderBy('video_id')
      .limit(6)
      .execute();
  const weekdays = await selectFor(db, 'reporting.publishing_cadence', channelId)
    .select(({ fn }) => ['weekday', fn.sum('videos').as('videos')])
    .groupBy('weekday')
    .execute();
  return { mostViewed: await best('view_count', 0), outliers: await best('views_vs_median', 1.5), weekdays };
}
