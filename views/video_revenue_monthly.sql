--: One row per video and month in which its revenue is known.
create or replace view reporting.video_revenue_monthly as
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  date_trunc('month', day::timestamp)::date as month, --: The month's first day.
  sum(estimated_revenue) as estimated_revenue, --: The owner's net revenue, in US dollars.
  sum(views)::bigint as views, --: Views on the days whose revenue is known.
  sum(estimated_revenue) * 1000 / nullif(sum(views), 0) as revenue_per_thousand_views --: In US dollars.
from analytics.video_days
where estimated_revenue is not null
group by 1, 2, 3;
