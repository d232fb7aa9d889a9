import type { Db } from '../database.ts';
import { countOf, selectFor } from '../queries.ts';
import { storedChannel } from '../youtube/videos.ts';

/** A channel's totals, and its latest days, oldest first. */
export async function growthOf(db: Db, channelId: string, days: number) {
  const count = (table: 'youtube.videos' | 'youtube.comments') =>
    countOf(selectFor(db, table, channelId, { removed_at: null }));
  const [videos, comments] = await Promise.all([count('youtube.videos'), count('youtube.comments')]);
  const latest = await selectFor(db, 'reporting.channel_daily', channelId)
    .selectAll()
    .orderBy('day', 'desc')
    .limit(days)
    .execute();
  return { channel: await storedChannel(db, channelId), videos, comments, days: latest.reverse() };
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
