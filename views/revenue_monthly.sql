--: One row per channel and month in which its revenue is known. It counts deleted videos too.
create or replace view reporting.revenue_monthly as
select
  channel_id, --: The channel.
  date_trunc('month', day::timestamp)::date as month, --: The month's first day.
  sum(estimated_revenue) as estimated_revenue, --: The owner's net revenue, in US dollars. YouTube adjusts it after the month's end.
  sum(estimated_ad_revenue) as estimated_ad_revenue, --: The part of it that came from advertising.
  sum(estimated_premium_revenue) as estimated_premium_revenue, --: The part of it that came from YouTube Premium.
  sum(views)::bigint as views, --: Views on the days whose revenue is known.
  sum(estimated_revenue) * 1000 / nullif(sum(views), 0) as revenue_per_thousand_views, --: In US dollars.
  max(day) as last_day --: The last day counted, which shows a month that is not over.
from analytics.channel_days
where estimated_revenue is not null
group by 1, 2;
