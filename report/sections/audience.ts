import { sql } from 'kysely';
import { chart, type DailyRow, dailyChart } from '../charts.ts';
import { decimal, percent } from '../figures.ts';
import { card, DAYS, ranking, type Source, section } from '../parts.ts';

/** What only the owner's reports have. */
export async function audience({ channelId, rows }: Source) {
  const recent = sql`channel_id = ${channelId} and day > (select max(day) from pipeline.report_days where channel_id = ${channelId}) - ${DAYS}::int`;
  const shares = async (view: string, column: string) => {
    const found = await rows(sql<{ label: string; value: string }>`
      select ${sql.ref(column)} as label, sum(views) / sum(sum(views)) over () as value from ${sql.id('reporting', view)} where ${recent} and views > 0 group by 1 order by 2 desc limit 6
    `);
    return ranking(found.map((each) => ({ ...each, shown: percent(each.value) })));
  };
  const watching = await rows(sql<DailyRow>`
    select day, sum(watch_time_minutes) / 60 as hours, sum(average_view_duration_seconds * views) / nullif(sum(views), 0) / 60 as minutes
    from reporting.watch_time_daily where ${recent} group by 1 order by 1
  `);
  const clicks = await rows(sql<DailyRow>`
    select day, sum(click_through_rate * impressions) / nullif(sum(impressions) filter (where click_through_rate is not null), 0) as rate
    from reporting.click_through where ${recent} group by 1 order by 1
  `);
  const groups = await rows(sql<{ age_group: string; gender: string; share: number }>`
    select coalesce(age_group, 'unknown') as age_group, case when gender in ('female', 'male') then gender else 'other' end as gender,
      (sum(estimated_views) / sum(sum(estimated_views)) over ())::float8 as share
    from reporting.audience where ${recent} and estimated_views > 0 group by 1, 2 order by 1, 2
  `);
  const ages = [...new Set(groups.map((group) => group.age_group))];
  const genders = [...new Set(groups.map((group) => group.gender))].map((name) => ({
    name,
    type: 'bar' as const,
    values: ages.map((age) => groups.find((group) => group.age_group === age && group.gender === name)?.share ?? 0),
  }));
  return section('Watch time and audience', [
    card(
      'Watch time',
      'Hours, by Pacific day.',
      dailyChart('Hours watched by day', watching, 'bar', { hours: 'Hours' }),
    ),
    card(
      'Average view',
      'Minutes, weighted by views.',
      dailyChart('Average view length by day', watching, 'line', { minutes: 'Minutes' }, { tick: decimal }),
    ),
    card(
      'Click-through',
      "Weighted by impressions, in the report's own unit.",
      dailyChart('Click-through by day', clicks, 'line', { rate: 'Rate' }, { tick: decimal }),
    ),
    card('Traffic sources', 'Share of views.', await shares('traffic_sources', 'traffic_source')),
    card('Devices', 'Share of views.', await shares('devices', 'device')),
    card(
      'Age and gender',
      'Share of the views for which YouTube gives them.',
      ages.length > 0 && chart('Audience by age and gender', ages, genders, { tick: percent }),
    ),
  ]);
}
