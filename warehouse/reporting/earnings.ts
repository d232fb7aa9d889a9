// What each video earned on each day. A large channel has millions of such days, so most are handed over in longer pieces.

import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, rowsOf } from '../queries.ts';
import type { OwnersDay } from './owners-days.ts';

export interface VideoSet {
  channelId: string;
  videoIds: string[];
  /** Without the owner's figures there are only the views that syncs saw. */
  isOwned: boolean;
}

/** A video that came out after its channel's first sync has gained all the views that it is first seen with. */
const daysOf = ({ channelId, videoIds, isOwned }: VideoSet) =>
  isOwned
    ? sql`
      select video_id, day, w.views, w.watch_time_minutes as minutes, w.subscribers_gained as gained, w.subscribers_lost as lost, estimated_revenue as revenue
      from reporting.watch_time_daily as w left join analytics.video_days using (channel_id, video_id, day)
      where channel_id = ${channelId} and video_id = ${anyOf(videoIds)}`
    : sql`
      select video_id, day, views, null::numeric as minutes, null::bigint as gained, null::bigint as lost, null::numeric as revenue
      from reporting.video_daily as d join youtube.videos as v using (channel_id, video_id) join pipeline.channels as c using (channel_id),
        coalesce(views_gained, case when published_at >= added_at then d.view_count end) as views
      where channel_id = ${channelId} and video_id = ${anyOf(videoIds)} and views is not null`;

/** The totals of some videos, for each day on which any of them has a row. */
export function totalsOfVideos(db: Db, videos: VideoSet) {
  const query = sql<OwnersDay>`
    select day, sum(views)::float8 as views, sum(minutes)::float8 as minutes, sum(gained)::float8 as gained,
      (case when count(lost) = count(*) then sum(lost) end)::float8 as lost, sum(revenue)::float8 as revenue
    from (${daysOf(videos)}) as days group by day order by day`;
  return rowsOf(db, query);
}

/** The first and last days that the channel's videos have figures for. Those of an idle last week may have no row. */
export async function daysOfVideos(db: Db, { channelId, isOwned }: VideoSet) {
  const days = isOwned
    ? sql`
      select min(day) as first_day, max(day) as last_day from analytics.video_days where channel_id = ${channelId}
      union all select min(date), max(date) from pipeline.basic_lines where channel_id = ${channelId}
      union all select null, max(last_day) from pipeline.video_coverage where channel_id = ${channelId}`
    : sql`select min(day) as first_day, max(day) as last_day from reporting.video_daily where channel_id = ${channelId} and views_gained is not null`;
  const query = sql<{ from: string; until: string }>`
    select min(first_day) as from, max(last_day) as until from (${days}) as days having min(first_day) is not null`;
  return (await rowsOf(db, query))[0];
}

export interface Pieces {
  /** The first days of the longest pieces, in order. */
  years: string[];
  /** Those of the middle ones, which include the above. */
  months: string[];
  /** About how many characters of figures may be handed over. */
  room: number;
}

/** The part of the room that months may take. The rest is for single days. */
const FOR_MONTHS = 0.7;

type Lists = Record<'waits' | 'lengths', number[]> &
  Record<'views' | 'minutes' | 'subscribers' | 'revenue', (number | null)[]>;

const SUMS = sql`
  sum(views) as views, sum(minutes) as minutes, sum(revenue) as revenue,
  case when count(subscribers) = count(*) then sum(subscribers) end as subscribers`;

const sizeOf = (prefix = '') => {
  const of = (name: string) => sql.id(prefix + name);
  return sql`(4 + length(concat(${of('views')}, trim_scale(round(${of('minutes')}, 2)), ${of('subscribers')}, trim_scale(round(${of('revenue')}, 4)))))`;
};

const listOf = (value: unknown) =>
  sql`coalesce(case when count(${value}) > 0 then json_agg(${value} order by first_day) end, '[]')`;

/**
 * Each video's earnings by year. As far as there is room a year is split into its months, and a month into its days. First go
 * the videos that had the largest share of some figure on their best day. An old share counts for less, and a labelled video's for more.
 */
export function earningsOf(db: Db, videos: VideoSet, { years, months, room }: Pieces) {
  const shares = ['views', 'minutes', 'subscribers', 'revenue'].map((name) => {
    const best = sql`abs(${sql.id(`best_${name}`)})::float8`;
    return sql`${best} / nullif(sum(${best}) over (partition by month), 0)`;
  });
  const query = sql<{ video_id: string } & Lists>`
    with days as materialized (
      select video_id, day, views, minutes, gained - lost as subscribers, revenue, width_bucket(day, ${months}::date[]) as month
      from (${daysOf(videos)}) as given
    ),
    summed as (
      select video_id, month, min(day) as first_day, max(day) as last_day, count(*) as days, ${SUMS},
        max(views) as best_views, max(minutes) as best_minutes, max(subscribers) as best_subscribers, max(revenue) as best_revenue
      from days group by 1, 2
    ),
    months as materialized (
      select summed.*, width_bucket(first_day, ${years}::date[]) as year, ${sizeOf()} as size, days * ${sizeOf('best_')} as split_size,
        coalesce(greatest(${sql.join(shares)}), 0) / (1 + (max(last_day) over () - last_day) / 365.0)
          * case when video_id in (select video_id from pipeline.video_labels where channel_id = ${videos.channelId}) then 4 else 1 end as worth
      from summed
    ),
    whole_years as (
      select video_id, year, min(first_day) as first_day, max(last_day) as last_day, ${SUMS},
        sum(size) as split_size, max(worth) as worth
      from months group by 1, 2
    ),
    years as materialized (
      select *, ${sizeOf()} as size,
        sum(${sizeOf()}) over () + sum(split_size - ${sizeOf()}) over (order by worth desc, video_id, year) <= ${room * FOR_MONTHS}::float8 as is_split
      from whole_years
    ),
    kept_months as materialized (
      select m.*,
        (select sum(case when is_split then split_size else size end) from years)
          + sum(m.split_size - m.size) over (order by m.worth desc, video_id, month) <= ${room}::float8 as is_split
      from months as m join years as y using (video_id, year) where y.is_split
    ),
    pieces as (
      select video_id, first_day, last_day, views, minutes, subscribers, revenue from years where not is_split
      union all
      select video_id, first_day, last_day, views, minutes, subscribers, revenue from kept_months where not is_split
      union all
      select video_id, day, day, views, minutes, subscribers, revenue from days
      where (video_id, month) in (select video_id, month from kept_months where is_split)
    ),
    placed as (
      select *, first_day - lag(last_day + 1, 1, '1970-01-01') over (partition by video_id order by first_day) as wait from pieces
    )
    select video_id, ${listOf(sql`wait`)} as waits, ${listOf(sql`last_day - first_day + 1`)} as lengths,
      ${listOf(sql`views`)} as views, ${listOf(sql`round(minutes, 2)`)} as minutes,
      ${listOf(sql`subscribers`)} as subscribers, ${listOf(sql`round(revenue, 4)`)} as revenue
    from placed group by video_id`;
  return rowsOf(db, query);
}

/**
 * The videos whose days lag behind those of the channel's others, as in a first load, each with the first day that is not known.
 * One for which YouTube gave no rows is not among them: nobody watched it.
 */
export function unreadVideosOf(db: Db, channelId: string) {
  const query = sql<{ video_id: string; day: string }>`
    with reads as (select * from pipeline.analytics_reads where channel_id = ${channelId} and report = 'video_days')
    select video_id, day
    from youtube.videos left join reads on subject = video_id, coalesce(read_until + 1, pipeline.pacific_day(published_at)) as day
    where videos.channel_id = ${channelId} and outcome is distinct from 'empty' and exists (select from analytics.channel_days where channel_id = ${channelId})
      and day <= coalesce((select max(read_until) from reads), 'infinity')`;
  return rowsOf(db, query);
}
