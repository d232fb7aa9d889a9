--: One row per video whose revenue is known, over its whole life. Removed videos are kept, since they did earn it.
create or replace view reporting.video_revenue as
with totals as (
  select channel_id, video_id, sum(estimated_revenue) as revenue, sum(views)::bigint as views
  from analytics.video_days
  where estimated_revenue is not null
  group by 1, 2
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  title, --: Its title.
  published_at, --: When it was published.
  revenue as estimated_revenue, --: The owner's net revenue, in US dollars.
  views, --: Views on the days whose revenue is known.
  revenue * 1000 / nullif(views, 0) as revenue_per_thousand_views --: In US dollars.
from totals
left join youtube.videos using (channel_id, video_id);
