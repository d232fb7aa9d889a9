import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { hasRows, rowsOf, selectFor, valuesOf } from '../queries.ts';
import { rounded, weightedSum, weightOf } from './figures.ts';

export type OwnersDay = { day: string } & Record<'views' | 'minutes' | 'gained' | 'lost' | 'revenue', number | null>;

/** The channels that have any of the owner's daily figures. */
export const channelsWithOwnersDays = (db: Db) =>
  valuesOf(
    db
      .selectFrom('pipeline.channels as c')
      .select('channel_id')
      .where(sql<boolean>`exists (select from analytics.channel_days as d where d.channel_id = c.channel_id)
        or exists (select from pipeline.basic_lines as f where f.channel_id = c.channel_id)`),
  );

/**
 * The channel's totals for each day that is known. YouTube gives no row for an idle day, so those get zeros here. A channel whose
 * whole past is known was also idle in its first month before its first row, as in reporting.channel_monthly.
 */
function totalsOf(db: Db, channelId: string) {
  const query = sql<OwnersDay>`
    with given as materialized (
      select day, t.views, minutes, gained, lost, estimated_revenue as revenue
      from pipeline.channel_totals as t left join analytics.channel_days using (channel_id, day)
      where channel_id = ${channelId}
    ),
    covered as (
      select last_day, last_row_day, (select max(day) from given where revenue is not null) as last_paid_day,
        case when exists (
          select from pipeline.video_formats as f
          where f.channel_id = c.channel_id and is_watchable and pipeline.pacific_day(published_at) < first_day
        ) then first_day else date_trunc('month', (select min(day) from given)::timestamp)::date end as first_day
      from pipeline.channel_coverage as c where channel_id = ${channelId}
    ),
    days as (
      select * from given
      union all
      select day, 0, 0, 0, 0, case when day < last_paid_day or last_paid_day = last_row_day then 0 end
      from covered, generate_series(0, last_day - first_day) as later, lateral (select first_day + later as day) as idle
      where day not in (select day from given)
    )
    select day, views::float8, ${rounded(sql`minutes`)} as minutes, gained::float8, lost::float8, revenue::float8
    from days order by day`;
  return rowsOf(db, query);
}

/** How much the channel was watched each day. Only its owner is told. */
export async function ownersDaysOf(db: Db, channelId: string) {
  const viewLengths = selectFor(db, 'reporting.watch_time_daily', channelId).select(({ fn, ref }) => {
    const weighted = [ref('average_view_duration_seconds'), fn.coalesce('engaged_views', 'views')] as const;
    return ['day', weightedSum(...weighted).as('seconds'), weightOf(...weighted).as('timedViews')];
  });
  return {
    hasPast: await hasRows(selectFor(db, 'analytics.channel_days', channelId)),
    watching: await totalsOf(db, channelId),
    viewLengths: await viewLengths.where('video_id', 'is not', null).groupBy('day').orderBy('day').execute(),
  };
}
