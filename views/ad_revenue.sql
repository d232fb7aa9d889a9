--: One row per channel, Pacific day and type of advertisement. The owner's own share is in revenue_monthly.
create or replace view reporting.ad_revenue as
select
  channel_id, --: The channel.
  day, --: The day in Pacific time.
  coalesce(name, ad_type) as ad_type, --: The type by name, or by YouTube's word if it has added it since.
  gross_revenue, --: What advertisers paid, in US dollars, before YouTube's share.
  ad_impressions, --: Times that such an advertisement was shown.
  gross_revenue * 1000 / nullif(ad_impressions, 0) as cpm, --: What they paid for a thousand of those.
  channel_handle --: The channel's handle.
from analytics.ad_type_days
left join analytics.code_names on (dimension, code) = ('ad_type', ad_type)
left join pipeline.channel_handles using (channel_id);
