--: One row per channel, Pacific day and type of advertisement. The owner's own share is in revenue_monthly.
create or replace view reporting.ad_revenue as
with days as (
  select channel_id, day, ad_type, gross_revenue, ad_impressions from analytics.ad_type_days
  union all
  -- The Analytics API does not give a content owner these for one channel, so its files do.
  select channel_id, date, ad_type, sum(estimated_youtube_ad_revenue), sum(ad_impressions)::bigint
  from analytics.content_owner_ad_rates as n
  where coalesce(uploader_type, '') !~* '^third'
    and channel_id in (select channel_id from pipeline.channels)
    and not exists (
      select from pipeline.moved_channels as m
      where (m.content_owner, m.channel_id) = (n.content_owner, n.channel_id) and (n.date < from_day or n.date >= until_day)
    )
    and not exists (select from analytics.ad_type_days as own where (own.channel_id, own.day) = (n.channel_id, n.date))
  group by 1, 2, 3
)
select
  channel_id, --: The channel.
  day, --: The day in Pacific time.
  coalesce(name, ad_type) as ad_type, --: The type by name, or by YouTube's word if it has added it since.
  gross_revenue, --: What advertisers paid, in US dollars, before YouTube's share.
  ad_impressions, --: Times that such an advertisement was shown.
  gross_revenue * 1000 / nullif(ad_impressions, 0) as cpm, --: What they paid for a thousand of those.
  channel_handle --: The channel's handle.
from days
left join analytics.code_names on (dimension, code) = ('ad_type', ad_type)
left join pipeline.channel_handles using (channel_id);
