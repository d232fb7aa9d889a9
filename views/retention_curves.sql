--: One row per current video and hundredth of its length: who still watches, who leaves, and what is usual on the channel.
create or replace view reporting.retention_curves as
with points as not materialized (
  select r.*, v.duration_seconds, coalesce(v.privacy_status, 'public') = 'public' as is_public, coalesce(t.content_type, '') as kind
  from analytics.audience_retention as r
  join youtube.videos as v using (video_id)
  left join analytics.video_types as t using (video_id)
  where v.removed_at is null
),
medians as (
  select channel_id, kind, elapsed_ratio, percentile_cont(0.5) within group (order by audience_watch_ratio)::numeric as median
  from points
  where is_public
  group by 1, 2, 3
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  elapsed_ratio, --: The place in the video, from 0.01 to 1.
  round(elapsed_ratio * duration_seconds)::bigint as elapsed_seconds, --: That place in seconds.
  audience_watch_ratio, --: How often it was watched for each view. It passes 1 where viewers rewind.
  lag(audience_watch_ratio) over (partition by channel_id, video_id order by elapsed_ratio) - audience_watch_ratio
    as left_ratio, --: The fall since the place before: those who left there. Negative where viewers skip to it.
  median as channel_median_ratio, --: The median at that place of the channel's public videos of this kind: Shorts, live or other.
  audience_watch_ratio - median as above_median, --: audience_watch_ratio less that median.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from points
left join medians using (channel_id, kind, elapsed_ratio)
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id);
