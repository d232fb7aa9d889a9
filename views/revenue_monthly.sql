--: One row per channel and month in which its revenue is known. It counts deleted videos too.
create or replace view reporting.revenue_monthly as
with shorts as (
  select d.channel_id, day, sum(views - engaged_views) as unengaged_views, count(engaged_views) = count(views) as is_known
  from analytics.video_days as d
  join pipeline.shorts using (video_id)
  group by 1, 2
)
select
  channel_id, --: The channel.
  date_trunc('month', day::timestamp)::date as month, --: The month's first day.
  sum(estimated_revenue) as estimated_revenue, --: The owner's net revenue, in US dollars. YouTube adjusts it after the month's end.
  sum(estimated_ad_revenue) as estimated_ad_revenue, --: The part of it that came from advertising.
  sum(estimated_premium_revenue) as estimated_premium_revenue, --: The part of it that came from YouTube Premium.
  sum(views)::bigint as views, --: Views on the days whose revenue is known.
  sum(estimated_revenue) * 1000 / nullif(sum(views), 0) as revenue_per_thousand_views, --: In US dollars.
  max(day) as last_day, --: The last day counted, which shows a month that is not over.
  case when bool_and(shorts.is_known) is not false then sum(estimated_revenue) * 1000 / nullif(sum(views - coalesce(shorts.unengaged_views, 0)), 0) end
    as rpm, --: Revenue per thousand views as Studio works it out: of a Short's views, only the engaged ones count.
  (select handle from youtube.channels as named where named.channel_id = c.channel_id) as channel_handle --: The channel's handle.
from analytics.channel_days as c
left join shorts using (channel_id, day)
where estimated_revenue is not null
group by 1, 2;
