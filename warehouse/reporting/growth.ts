import type { Db } from '../database.ts';
import { selectFor, valuesOf } from '../queries.ts';
import { figure, rounded } from './figures.ts';

export const viewRedefinitions = (db: Db) => valuesOf(db.selectFrom('reporting.view_redefinitions').select('day'));

/** What anyone can know of a channel as a whole. */
export async function growthOf(db: Db, channelId: string) {
  const totals = selectFor(db, 'youtube.channels', channelId).select(({ ref }) => [
    figure(ref('subscriber_count')).as('subscribers'),
    figure(ref('view_count')).as('views'),
  ]);
  const counts = selectFor(db, 'reporting.channel_daily', channelId).select(({ ref }) => [
    'day',
    figure(ref('subscriber_count')).as('subscribers'),
    figure(ref('view_count')).as('views'),
    figure(ref('views_gained_1d')).as('viewsGained'),
    figure(ref('views_gained_7d')).as('viewsIn7Days'),
    figure(ref('subscribers_gained_7d')).as('subscribersIn7Days'),
  ]);
  const compared = selectFor(db, 'reporting.channel_comparison', channelId).select(({ ref }) => [
    'format',
    figure(ref('videos_90d')).as('videos_90d'),
    rounded(ref('uploads_per_week_90d')).as('uploads_per_week_90d'),
    'median_views_90d',
    'views_per_subscriber_90d',
    rounded(ref('engagement_rate_90d')).as('engagement_rate_90d'),
    rounded(ref('reply_rate_90d')).as('reply_rate_90d'),
  ]);
  return {
    ...((await totals.executeTakeFirst()) ?? { subscribers: null, views: null }),
    counts: await counts.orderBy('day').execute(),
    compared: await compared.execute(),
  };
}
