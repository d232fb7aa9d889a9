import type { Db } from '../database.ts';
import { selectFor, valuesOf } from '../queries.ts';
import { figure, figures, rounded } from './figures.ts';

export const viewRedefinitions = (db: Db) => valuesOf(db.selectFrom('reporting.view_redefinitions').select('day'));

/** What anyone can know of a channel as a whole. */
export async function growthOf(db: Db, channelId: string) {
  const current = { subscribers: 'subscriber_count', views: 'view_count' } as const;
  const totals = selectFor(db, 'youtube.channels', channelId).select((eb) => figures(eb, current));
  const counts = selectFor(db, 'reporting.channel_daily', channelId)
    .select((eb) => ['day', ...figures(eb, { ...current, viewsGained: 'views_gained_1d' })])
    .select((eb) => figures(eb, { subscribersGained: 'subscribers_gained_1d' }));
  const compared = selectFor(db, 'reporting.channel_comparison', channelId).select(({ ref }) => [
    'format',
    figure(ref('videos_90d')).as('videos_90d'),
    rounded(ref('uploads_per_week_90d')).as('uploads_per_week_90d'),
    'median_views',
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
