import { type SelectQueryBuilder, sql } from 'kysely';
import { distinctBy } from '../../common/lists.ts';
import type { ChannelRow } from '../../schema/channel.ts';
import type { VideoCounts } from '../../schema/video.ts';
import type { Db, Tables } from '../database.ts';
import { anyOf, deleteFor, recordset, rowsOf, selectFor } from '../queries.ts';

/** Keeps a history row for each video whose counts changed, and only notes the time for the others. */
export async function recordVideoCounts(db: Db, counts: VideoCounts[], now: Date): Promise<void> {
  if (counts.length === 0) return;
  const distinct = distinctBy(counts, (each) => each.video_id);
  const query = sql<{ video_id: string }>`
    with fresh as (
      select f.video_id, c.channel_id, c.counted_at, f.view_count, f.like_count, f.comment_count
      from ${recordset('youtube.video_statistics', JSON.stringify(distinct, ['video_id', 'view_count', 'like_count', 'comment_count']))} as f
      join pipeline.video_checks as c using (video_id)
      where c.counted_at is null or c.counted_at <= ${now}
    ),
    noted as (
      update pipeline.video_checks as c
      set counted_at = ${now}, base_at = coalesce(c.base_at, ${now}),
        base_count = case when c.base_at is null then fresh.comment_count else c.base_count end
      from fresh where c.video_id = fresh.video_id
    ),
    latest_counts as (
      update youtube.videos as v
      set view_count = fresh.view_count, like_count = fresh.like_count, comment_count = fresh.comment_count, changed_at = ${now}
      from fresh
      where v.video_id = fresh.video_id
        and (v.view_count, v.like_count, v.comment_count) is distinct from (fresh.view_count, fresh.like_count, fresh.comment_count)
    )
    insert into youtube.video_statistics (video_id, channel_id, observed_at, previous_observed_at, view_count, like_count, comment_count)
    select fresh.video_id, fresh.channel_id, ${now}, fresh.counted_at, fresh.view_count, fresh.like_count, fresh.comment_count
    from fresh
    left join lateral (
      select * from youtube.video_statistics as s where s.video_id = fresh.video_id order by observed_at desc limit 1
    ) as latest on true
    where (latest.video_id, latest.view_count, latest.like_count, latest.comment_count)
      is distinct from (fresh.video_id, fresh.view_count, fresh.like_count, fresh.comment_count)
    on conflict (video_id, observed_at) do update
    set view_count = excluded.view_count, like_count = excluded.like_count, comment_count = excluded.comment_count
    returning video_id`;
  const changed = await rowsOf(db, query);
  if (changed.length > 0)
    await sql`select pipeline.refresh_video_days(${changed.map((row) => row.video_id)}::text[])`.execute(db);
}

/** The same for channels. */
export async function recordChannelCounts(db: Db, channels: ChannelRow[], now: Date): Promise<void> {
  const counts = JSON.stringify(channels, ['channel_id', 'subscriber_count', 'view_count', 'video_count']);
  await sql`
    with noted as (update pipeline.channels set counted_at = ${now} where channel_id = ${anyOf(channels.map((row) => row.channel_id))})
    insert into youtube.channel_statistics (channel_id, observed_at, previous_observed_at, subscriber_count, view_count, video_count)
    select c.channel_id, ${now}, c.counted_at, fresh.subscriber_count, fresh.view_count, fresh.video_count
    from ${recordset('youtube.channel_statistics', counts)} as fresh
    join pipeline.channels as c using (channel_id)
    left join lateral (
      select * from youtube.channel_statistics as s where s.channel_id = c.channel_id order by observed_at desc limit 1
    ) as latest on true
    where (latest.channel_id, latest.subscriber_count, latest.view_count, latest.video_count)
      is distinct from (c.channel_id, fresh.subscriber_count, fresh.view_count, fresh.video_count)
    on conflict do nothing
  `.execute(db);
}

/** Materialises the days of the videos whose checks are given. */
export const refreshVideoDays = (checks: SelectQueryBuilder<Tables, 'pipeline.video_checks', object>) =>
  checks
    .select((eb) => eb.fn('pipeline.refresh_video_days', [eb.fn.agg('array_agg', ['video_id'])]).as('refreshed'))
    .groupBy('channel_id')
    .execute();

/** Works out the days of a channel's videos, or of some of them, from the observations as they now are. */
export async function workOutDaysAgain(db: Db, channelId: string, video_id?: string[]): Promise<void> {
  await deleteFor(db, 'pipeline.video_days', channelId, video_id && { video_id }).execute();
  await refreshVideoDays(selectFor(db, 'pipeline.video_checks', channelId, video_id && { video_id }));
}
