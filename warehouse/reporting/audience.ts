import { type Expression, sql } from 'kysely';
import type { Db } from '../database.ts';
import { hasRows, selectFor } from '../queries.ts';
import { figures, total, weightedSum, weightOf } from './figures.ts';

/** What only the owner's reports and analytics say of a channel, for every day that they cover. */
export async function audienceOf(db: Db, channelId: string) {
  const watching = selectFor(db, 'reporting.watch_time_daily', channelId).select(({ fn, ref }) => [
    'day',
    total(ref('views')).as('views'),
    total(ref('watch_time_minutes')).as('minutes'),
    total(ref('subscribers_gained')).as('gained'),
    total(ref('subscribers_lost')).as('lost'),
    weightedSum(ref('average_view_duration_seconds'), fn.coalesce('engaged_views', 'views')).as('seconds'),
    weightOf(ref('average_view_duration_seconds'), fn.coalesce('engaged_views', 'views')).as('timedViews'),
  ]);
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
  const days = selectFor(db, 'analytics.channel_days', channelId);
  const revenue = days
    .select((eb) => ['day', ...figures(eb, { revenue: 'estimated_revenue', views: 'views' })])
    .where('estimated_revenue', 'is not', null);
  return {
    hasPast: await hasRows(days),
    watching: await watching.groupBy('day').orderBy('day').execute(),
    clicks: await clicks.groupBy('day').orderBy('day').execute(),
    traffic: await traffic.select(views).groupBy(['day', 'label']).orderBy('day').execute(),
    devices: await devices.select(views).groupBy(['day', 'label']).orderBy('day').execute(),
    countries: await countries.orderBy('day').execute(),
    audience: await audience.orderBy('day').execute(),
    terms: await terms.orderBy('day').execute(),
    revenue: await revenue.orderBy('day').execute(),
  };
}
