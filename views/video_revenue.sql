--: One row per video whose revenue is known, over its whole life. Removed videos are kept, since they did earn it.
create or replace view reporting.video_revenue as
with totals as (
  select
    channel_id, video_id, sum(estimated_revenue) as revenue, sum(views)::bigint as views,
    case when count(rpm_views) = count(views) then sum(estimated_revenue) * 1000 / nullif(sum(rpm_views), 0) end as rpm
  from pipeline.paid_video_days
  group by 1, 2
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  title, --: Its title.
  published_at, --: When it was published.
  revenue as estimated_revenue, --: The owner's net revenue, in US dollars.
  views, --: Views on the days whose revenue is known.
  revenue * 1000 / nullif(views, 0) as revenue_per_thousand_views, --: In US dollars.
  rpm, --: Revenue per thousand views as Studio works it out: a Short's is per thousand engaged views.
  channel_handle, --: The channel's handle.
  title as video_title --: The video's current title.
from totals
left join pipeline.channel_handles using (channel_id)
left join youtube.videos using (channel_id, video_id);
