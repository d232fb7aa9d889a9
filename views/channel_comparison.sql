--: One row per channel and format in which it has a watchable video. It needs only one sync, and no owner's grant.
--: A channel of which only single videos are followed has no row.
--: Columns that end in 90d are about the videos published in the 90 days before as_of.
create or replace view reporting.channel_comparison as
with channels as (
  select c.*, coalesce(greatest(videos.synced_at, videos.checked_at), videos.started_at, c.changed_at) as as_of, comments.synced_at is not null as has_comments
  from youtube.channels as c
  left join pipeline.resources as videos on (videos.channel_id, videos.resource) = (c.channel_id, 'videos')
  left join pipeline.resources as comments on (comments.channel_id, comments.resource) = (c.channel_id, 'comments')
  where c.removed_at is null and c.channel_id not in (select channel_id from pipeline.incomplete_channels)
),
videos as (
  select v.*, v.published_at > c.as_of - 90 * interval '24 hours' as is_recent
  from reporting.video_performance as v
  join channels as c using (channel_id)
  where is_watchable
),
formats as (
  select
    channel_id, format, count(*) as videos, percentile_cont(0.5) within group (order by view_count) as median_views,
    max(published_at) as last_published_at, array_agg(video_id) filter (where is_recent) as recent_ids,
    count(*) filter (where is_recent) as recent_videos,
    percentile_cont(0.5) within group (order by view_count) filter (where is_recent) as recent_median_views,
    sum(like_count) filter (where is_recent and like_rate is not null) / sum(view_count) filter (where is_recent and like_rate is not null) as like_rate,
    sum(comment_count) filter (where is_recent and comment_rate is not null)
      / sum(view_count) filter (where is_recent and comment_rate is not null) as comment_rate,
    sum(like_count + comment_count) filter (where is_recent and engagement_rate is not null)
      / sum(view_count) filter (where is_recent and engagement_rate is not null) as engagement_rate
  from videos
  group by 1, 2
)
select
  channel_id, --: The channel.
  c.handle, --: Its handle.
  c.title, --: Its name.
  f.format, --: live, possible_short or long, as in video_performance.
  c.as_of, --: When its videos were last synced.
  c.subscriber_count, --: The whole channel's subscribers. NULL when hidden.
  f.videos, --: Its watchable videos of this format, of all time.
  f.median_views, --: Their median views.
  f.last_published_at, --: When the latest of them was published.
  f.recent_videos as videos_90d, --: How many were published in the 90 days.
  f.recent_videos * 7.0 / 90 as uploads_per_week_90d, --: The same, by the week.
  f.recent_median_views as median_views_90d, --: Their median views so far. NULL if there are none.
  f.recent_median_views / nullif(c.subscriber_count, 0) as views_per_subscriber_90d, --: That over subscriber_count, which lets channels of different sizes be compared.
  f.like_rate as like_rate_90d, --: Their likes over their views, without the videos that hide likes.
  f.comment_rate as comment_rate_90d, --: Their comments over their views, without the videos that have comments off.
  f.engagement_rate as engagement_rate_90d, --: Their likes and comments over their views, without the videos that hide either.
  talk.threads as threads_90d, --: Current top-level comments by viewers on them. NULL until the channel's comments have been loaded.
  talk.answered::numeric / nullif(talk.threads, 0) as reply_rate_90d, --: The share of those to which the channel has replied.
  c.handle as channel_handle --: The channel's handle.
from formats as f
join channels as c using (channel_id)
left join lateral (
  select count(*) as threads, count(*) filter (where is_answered) as answered
  from (
    select bool_or(parent_id is not null and author_channel_id = m.channel_id) as is_answered
    from youtube.comments as m
    where m.video_id = any (f.recent_ids) and m.removed_at is null
    group by coalesce(parent_id, comment_id)
    having bool_or(parent_id is null and author_channel_id is distinct from m.channel_id)
  ) as threads
) as talk on c.has_comments;
