import { type Expression, type SelectQueryBuilder, sql } from 'kysely';
import type { Db, Tables } from '../database.ts';
import { firstValue, selectFor } from '../queries.ts';

const shareOf = (column: Expression<unknown>) =>
  sql<number>`(sum(${column}) / sum(sum(${column})) over ())::float8`.as('value');

const average = (column: Expression<unknown>, weight: Expression<unknown>) =>
  sql<string | null>`sum(${column} * ${weight}) / nullif(sum(${weight}) filter (where ${column} is not null), 0)`;

/** What the owner's reports and analytics say of the last `days` that they cover. */
export async function audienceOf(db: Db, channelId: string, days: number) {
  const lastOf = (table: 'pipeline.report_days' | 'analytics.channel_days') =>
    selectFor(db, table, channelId).select(({ fn }) => fn.max('day').as('day'));
  const lastDay = sql<string | null>`greatest(${lastOf('pipeline.report_days')}, ${lastOf('analytics.channel_days')})`;
  // As a value, the day reaches into each part of a view.
  const isRecent = sql<boolean>`day > ${await firstValue(db.selectNoFrom(lastDay.as('day')))}::date - ${days}::int`;
  const watching = selectFor(db, 'reporting.watch_time_daily', channelId).select(({ fn, ref }) => [
    'day',
    sql<string | null>`${fn.sum('watch_time_minutes')} / 60`.as('hours'),
    sql<string | null>`${average(ref('average_view_duration_seconds'), fn.coalesce('engaged_views', 'views'))} / 60`.as(
      'minutes',
    ),
  ]);
  const clicks = selectFor(db, 'reporting.click_through', channelId).select(({ ref }) => [
    'day',
    average(ref('click_through_rate'), ref('impressions')).as('rate'),
  ]);
  const sources = selectFor(db, 'reporting.traffic_sources', channelId).select('traffic_source as label');
  const devices = selectFor(db, 'reporting.devices', channelId).select('device as label');
  const largest = (
    query: SelectQueryBuilder<Tables, 'reporting.traffic_sources' | 'reporting.devices', { label: string }>,
  ) =>
    query
      .select(({ ref }) => shareOf(ref('views')))
      .where(isRecent)
      .where('views', '>', '0')
      .groupBy('label')
      .orderBy('value', 'desc')
      .limit(6);
  const groups = selectFor(db, 'reporting.audience', channelId).select(({ ref }) => [
    sql<string>`coalesce(${ref('age_group')}, 'unknown')`.as('age'),
    sql<string>`case when ${ref('gender')} in ('female', 'male') then gender else 'other' end`.as('name'),
    shareOf(ref('estimated_views')),
  ]);
  return {
    watching: await watching.where(isRecent).groupBy('day').orderBy('day').execute(),
    clicks: await clicks.where(isRecent).groupBy('day').orderBy('day').execute(),
    sources: await largest(sources).execute(),
    devices: await largest(devices).execute(),
    groups: await groups
      .where(isRecent)
      .where('estimated_views', '>', '0')
      .groupBy(['age', 'name'])
      .orderBy('age')
      .orderBy('name')
      .execute(),
  };
}
