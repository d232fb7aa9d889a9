-- YouTube's rules forbid adding up channels that do not share a content owner, so each channel keeps a row of its own.
--: One row per label and channel that has videos with it: their totals over their whole lives. Removed videos are left out.
create or replace view reporting.label_totals as
with totals as (
  select
    label, l.channel_id, count(*) as videos, min(v.published_at) as first_at, max(v.published_at) as last_at,
    sum(v.view_count)::bigint as view_count, sum(v.like_count)::bigint as like_count, sum(v.comment_count)::bigint as comment_count,
    count(t.video_id) as owned_videos, sum(t.watch_time_minutes) as minutes, sum(t.net_subscribers)::bigint as net_subscribers,
    sum(r.estimated_revenue) as revenue
  from pipeline.video_labels as l
  join youtube.videos as v using (channel_id, video_id)
  left join reporting.video_totals as t using (channel_id, video_id)
  left join reporting.video_revenue as r using (channel_id, video_id)
  where v.removed_at is null
  group by 1, 2
)
select
  label, --: The label.
  channel_id, --: The channel.
  videos, --: Its videos that have the label.
  first_at as first_published_at, --: When the earliest was published.
  last_at as last_published_at, --: When the latest was.
  view_count, --: The sum of their public counts of views.
  like_count, --: The sum of their likes, without videos that hide them.
  comment_count, --: The sum of their counts of comments, without videos that have comments turned off.
  owned_videos as videos_with_analytics, --: How many of them have the owner's figures, which the next three columns add up.
  minutes as watch_time_minutes, --: Minutes watched.
  net_subscribers, --: Subscribers gained from their watch pages, less those lost there.
  revenue as estimated_revenue, --: US dollars. It needs a grant for revenue.
  channel_handle --: The channel's handle.
from totals
left join pipeline.channel_handles using (channel_id);
