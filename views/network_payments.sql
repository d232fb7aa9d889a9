--: One row per content owner, month and kind of revenue, from YouTube's monthly summary of payments. A client's reader sees no row.
create or replace view reporting.network_payments as
select
  content_owner, --: The content owner's id.
  date_trunc('month', file_day::timestamp)::date as month, --: The first day of the month that the file is for.
  revenue_type, --: YouTube's word for the kind of revenue.
  coalesce(sum(partner_revenue_usd) filter (where not is_adjustment), 0) as revenue, --: The month's own revenue, in US dollars.
  coalesce(sum(partner_revenue_usd) filter (where is_adjustment), 0) as adjustments, --: What was added or taken off with it, such as back pay. It may be for earlier months.
  sum(partner_revenue_usd) as total --: Both together.
from analytics.content_owner_payments_summary
cross join pipeline.is_adjustment(adjustment_type) as is_adjustment
group by 1, 2, 3;
