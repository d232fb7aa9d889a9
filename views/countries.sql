--: One row per channel, month and country that YouTube does not withhold.
create or replace view reporting.countries as
select
  channel_id, --: The channel.
  month, --: The month's first day.
  country_code, --: As in ISO 3166-1. ZZ is unknown.
  views, --: Views.
  watch_time_minutes, --: Minutes watched.
  views / nullif(sum(views) over (partition by channel_id, month), 0) as share, --: Its part of the views that have a row that month, from 0 to 1.
  channel_handle --: The channel's handle.
from analytics.country_months
left join pipeline.channel_handles using (channel_id);
