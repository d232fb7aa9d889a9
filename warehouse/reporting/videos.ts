// What the report knows of each video. Every query gives a row for each, however long its history.

import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { rowsOf, selectFor } from '../queries.ts';
import { excerpt } from './community.ts';
import { figure, figures, localDay, rounded, total, weightedSum, weightOf } from './figures.ts';

/** Newest first. */
export const videosOf = (db: Db, channelId: string) =>
  db
    .selectFrom('reporting.video_performance as p')
    .innerJoin('youtube.videos as v', 'v.video_id', 'p.video_id')
    .where('p.channel_id', '=', channelId)
    .select(({ ref }) => [
      'p.video_id as id',
      'p.title',
      localDay(ref('p.published_at')).as('day'),
      sql<'long' | 'short' | 'live'>`replace(${ref('p.format')}, 'possible_', '')`.as('format'),
      sql<string | null>`case when not ${ref('p.is_watchable')}
        then coalesce(nullif(${ref('v.privacy_status')}, 'public'), 'upcoming') end`.as('unwatchable'),
      rounded(ref('p.views_vs_median')).as('timesUsual'),
    ])
    .select((eb) => figures(eb, { seconds: 'p.duration_seconds', views: 'p.view_count' }))
    .select((eb) => figures(eb, { likes: 'p.like_count', comments: 'p.comment_count' }))
    .orderBy('p.published_at', 'desc')
    .orderBy('id')
    .execute();

export const watchingOf = (db: Db, channelId: string) =>
  selectFor(db, 'reporting.watch_time_daily', channelId)
    .select(({ fn, ref }) => {
      const weighted = [ref('average_view_percentage'), fn.coalesce('engaged_views', 'views')] as const;
      return [
        'video_id',
        rounded(sql`${total(ref('watch_time_minutes'))} / 60`).as('hours'),
        rounded(sql`${weightedSum(...weighted)} / nullif(${weightOf(...weighted)}, 0) / 100`).as('watchedShare'),
      ];
    })
    .groupBy('video_id')
    .execute();

export const revenueOf = (db: Db, channelId: string) =>
  selectFor(db, 'reporting.video_revenue', channelId)
    .select(({ ref }) => ['video_id', figure(ref('estimated_revenue')).as('revenue')])
    .execute();

export const launchesOf = (db: Db, channelId: string) =>
  selectFor(db, 'reporting.video_launch', channelId)
    .select([
      'video_id',
      sql<[number | null, number | null][]>`json_build_array(
        json_build_array(views_first_day, norm_first_day), json_build_array(views_first_7_days, norm_first_7_days),
        json_build_array(views_first_28_days, norm_first_28_days))`.as('launch'),
    ])
    .execute();

export const retentionOf = (db: Db, channelId: string) =>
  selectFor(db, 'analytics.audience_retention', channelId)
    .select(({ ref }) => [
      'video_id',
      sql<Record<number, number | null>>`json_object_agg(
        round(${ref('elapsed_ratio')} * 100), round(${ref('audience_watch_ratio')} * 100))`.as('percentages'),
    ])
    .groupBy('video_id')
    .execute();

export function trafficOf(db: Db, channelId: string) {
  const query = sql<{ video_id: string; traffic: [string, number][] }>`
    select video_id, json_agg(json_build_array(traffic_source, views) order by views desc) as traffic
    from (
      select video_id, traffic_source, sum(views) as views from reporting.traffic_sources
      where channel_id = ${channelId} and video_id is not null and views > 0 group by 1, 2
    ) as sources
    group by video_id`;
  return rowsOf(db, query);
}

export interface Remark {
  id: string;
  author: string | null;
  text: string;
  likes: number | null;
}

/** How many threads each video has, and the most liked of them. */
export function threadsOf(db: Db, channelId: string, which: 'all' | 'unanswered', limit: number) {
  const threads =
    which === 'all'
      ? sql`(select * from youtube.comments where parent_id is null and removed_at is null)`
      : sql`reporting.unanswered_threads`;
  const query = sql<{ video_id: string; count: number; best: Remark[] }>`
    with ranked as (
      select video_id, count(*)::int as count,
        (array_agg(comment_id order by like_count desc nulls last, comment_id))[:${limit}::int] as ids
      from ${threads} as threads
      where channel_id = ${channelId} and video_id is not null
      group by video_id
    )
    select video_id, count, (
      select json_agg(json_build_object('id', comment_id, 'author', author_name, 'text', ${excerpt}, 'likes', like_count) order by place)
      from unnest(ids) with ordinality as best (comment_id, place) join youtube.comments using (comment_id)
    ) as best
    from ranked`;
  return rowsOf(db, query);
}
