--: One row per content owner, month and channel: the final revenue from advertising, from YouTube's financial reports.
create or replace view reporting.network_ad_revenue as
with lines as (
  select content_owner, file_day, channel_id, partner_revenue, pipeline.is_adjustment(adjustment_type) as is_adjustment
  from analytics.content_owner_ad_revenue_raw
  union all
  -- Adjustments have a report of their own too. It counts only if the first has none, so that no adjustment counts twice.
  select content_owner, file_day, channel_id, partner_revenue, true
  from analytics.content_owner_ad_adjustment_revenue_raw as a
  where not exists (
    select from analytics.content_owner_ad_revenue_raw as r
    where (r.content_owner, r.file_day, coalesce(r.channel_id, '')) = (a.content_owner, a.file_day, coalesce(a.channel_id, ''))
      and pipeline.is_adjustment(r.adjustment_type)
  )
)
select
  content_owner, --: The content owner's id.
  date_trunc('month', file_day::timestamp)::date as month, --: The first day of the month that the file is for.
  channel_id, --: The channel that has the videos, which for a claim is someone else's. NULL where YouTube names none.
  coalesce(sum(partner_revenue) filter (where not is_adjustment), 0) as revenue, --: The month's own revenue, in US dollars.
  coalesce(sum(partner_revenue) filter (where is_adjustment), 0) as adjustments, --: What was added or taken off with it, such as back pay. It may be for earlier months.
  sum(partner_revenue) as total, --: Both together.
  channel_handle --: The channel's handle.
from lines
left join pipeline.channel_handles using (channel_id)
group by 1, 2, 3, channel_handle;
