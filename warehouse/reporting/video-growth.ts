import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { rowsOf } from '../queries.ts';

type Growth = { video_id: string; points: [age: number, views: number][] };

/**
 * Each video's views at each of the ages, in days, that the owner's analytics reach, and at their end. Those are by
 * Pacific day, so a day counts in part, by the hour at which the video was published.
 */
export function growthInAnalytics(db: Db, channelId: string, ages: number[]) {
  const query = sql<Growth>`
    with videos as materialized (
      select video_id, local::date as first_day, extract(epoch from local::time) / 86400 as part
      from youtube.videos, timezone('America/Los_Angeles', published_at) as local
      where channel_id = ${channelId} and removed_at is null
    ),
    spans as (
      select video_id, width_bucket(day - first_day, ${ages}::int[]) as span, sum(views) as views,
        sum(views * part) filter (where day - first_day = any (${ages}::int[])) as opening_views
      from analytics.video_days join videos using (video_id)
      where channel_id = ${channelId}
      group by 1, 2
    ),
    reach as (select max(day) as last_day from analytics.video_days where channel_id = ${channelId}),
    points as (
      select video_id, age, coalesce(sum(views) filter (where span < place), 0) + coalesce(sum(opening_views) filter (where span = place), 0) as views
      from spans join videos using (video_id), unnest(${ages}::int[]) with ordinality as ages (age, place)
      where first_day + age <= (select last_day from reach)
      group by 1, 2
      union all
      select video_id, round(last_day + 1 - first_day - part, 2), sum(views) from spans join videos using (video_id), reach
      where first_day <= last_day
      group by 1, 2
    )
    select video_id, json_agg(json_build_array(age, round(views)) order by age) as points from points group by 1`;
  return rowsOf(db, query);
}

/** Each video's views as syncs saw them: at those of the ages that they saw, and at `steps` even moments of their own. */
export function growthInStatistics(db: Db, channelId: string, ages: number[], steps: number) {
  const query = sql<Growth>`
    with videos as materialized (
      select video_id, published_at, counted_at, view_count,
        greatest(published_at, (select min(observed_at) from youtube.video_statistics as s where s.video_id = v.video_id)) as first_at
      from youtube.videos as v join pipeline.video_checks using (video_id)
      where v.channel_id = ${channelId} and removed_at is null and counted_at > published_at
    )
    select video_id, json_agg(json_build_array(age, views) order by age) as points
    from videos
    cross join lateral (
      select age::numeric, view_count as views
      from unnest(${ages}::int[]) as age, reporting.views_at(video_id, published_at + age * interval '24 hours')
      where published_at + age * interval '24 hours' between first_at and counted_at
      union
      select round(pipeline.days_between(published_at, observed_at)::numeric, 2), seen.view_count
      from generate_series(0, ${steps}::int - 1) as step
      cross join lateral (
        select observed_at, view_count from youtube.video_statistics as s
        where s.video_id = videos.video_id and observed_at >= first_at + (counted_at - first_at) * step / ${steps}::int
        order by observed_at limit 1
      ) as seen
      union
      select round(pipeline.days_between(published_at, counted_at)::numeric, 2), videos.view_count
    ) as points
    where views is not null
    group by video_id`;
  return rowsOf(db, query);
}
