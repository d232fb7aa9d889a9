import { type Expression, sql } from 'kysely';
import type { Db } from '../database.ts';
import { selectFor } from '../queries.ts';
import { figures, total, weightedSum, weightOf } from './figures.ts';

/** As many as YouTube gives of a month's search terms and referrers. */
const PLAYLISTS_A_MONTH = 25;

/** Who watches a channel and how they find it, for every day that the owner's figures cover. */
export async function audienceOf(db: Db, channelId: string) {
  const clicks = selectFor(db, 'reporting.click_through', channelId).select(({ ref }) => [
    'day',
    weightedSum(ref('click_through_rate'), ref('impressions')).as('clicks'),
    weightOf(ref('click_through_rate'), ref('impressions')).as('impressions'),
  ]);
  const views = ({ ref }: { ref(column: 'views'): Expression<unknown> }) => total(ref('views')).as('views');
  const traffic = selectFor(db, 'reporting.traffic_sources', channelId).select(['day', 'traffic_source as label']);
  const devices = selectFor(db, 'reporting.devices', channelId).select(['day', 'device as label']);
  const countries = selectFor(db, 'reporting.countries', channelId)
    .select(['month as day', 'country_code as label'])
    .select((eb) => figures(eb, { views: 'views' }));
  // The days of a month that no file has all have the same shares, so they come as one row.
  const audience = selectFor(db, 'reporting.audience', channelId)
    .select(({ fn, ref }) => [
      fn.min<string>('day').as('day'),
      fn.max<string>('day').as('until'),
      'age_group as age',
      'gender',
      total(ref('estimated_views')).as('views'),
    ])
    .groupBy(['api', 'age', 'gender'])
    .groupBy(
      sql`case api when 'analytics' then date_trunc('month', audience.day::timestamp)::date else audience.day end`,
    );
  const terms = selectFor(db, 'analytics.search_terms', channelId)
    .select(['period_start as day', 'period_end as until', 'term as label'])
    .select((eb) => figures(eb, { views: 'views' }));
  const places = selectFor(db, 'reporting.playback_locations', channelId).select(['day', 'playback_location as label']);
  const subscribed = selectFor(db, 'reporting.subscriber_views', channelId).select([
    'day',
    sql<string>`case when is_subscribed then 'Subscribers' else 'Not subscribed' end`.as('label'),
  ]);
  const referrers = (source: 'External' | 'Suggested videos') =>
    selectFor(db, 'reporting.referrers', channelId, { traffic_source: source })
      .select((eb) => ['month as day', 'referrer as label', ...figures(eb, { views: 'views' })])
      .orderBy('day');
  const playlists = selectFor(db, 'reporting.playlist_monthly', channelId)
    .select((eb) => [
      'month as day',
      'playlist_id as label',
      'playlist_title as title',
      ...figures(eb, { views: 'playlist_views' }),
    ])
    .select(
      sql<number>`row_number() over (partition by month order by playlist_views desc nulls last, playlist_id)`.as(
        'place',
      ),
    );
  const sharing = selectFor(db, 'reporting.sharing', channelId).select((eb) => [
    'month as day',
    'sharing_service as label',
    ...figures(eb, { shares: 'shares' }),
  ]);
  const adTypes = selectFor(db, 'reporting.ad_revenue', channelId).select((eb) => [
    'day',
    'ad_type as label',
    ...figures(eb, { revenue: 'gross_revenue' }),
  ]);
  return {
    clicks: await clicks.groupBy('day').orderBy('day').execute(),
    traffic: await traffic.select(views).groupBy(['day', 'label']).orderBy('day').execute(),
    devices: await devices.select(views).groupBy(['day', 'label']).orderBy('day').execute(),
    places: await places.select(views).groupBy(['day', 'label']).orderBy('day').execute(),
    subscribed: await subscribed.select(views).groupBy(['day', 'label']).orderBy('day').execute(),
    countries: await countries.orderBy('day').execute(),
    audience: await audience.orderBy('day').execute(),
    terms: await terms.orderBy('day').execute(),
    sites: await referrers('External').execute(),
    suggesters: await referrers('Suggested videos').select('referrer_title as title').execute(),
    playlists: await db
      .selectFrom(playlists.as('ranked'))
      .select(['day', 'label', 'title', 'views'])
      .where('place', '<=', PLAYLISTS_A_MONTH)
      .orderBy('day')
      .execute(),
    sharing: await sharing.orderBy('day').execute(),
    adTypes: await adTypes.orderBy('day').execute(),
  };
}
