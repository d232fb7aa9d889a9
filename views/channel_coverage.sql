--: One row per channel that has days from the Analytics API, with the first and last days that they are known to cover.
create or replace view pipeline.channel_coverage as
select
  c.channel_id, latest.day as last_row_day,
  -- An idle day may have no row. One that still has none a week after it was due was idle, and is not just late.
  greatest(latest.day, r.read_until - 7) as last_day,
  -- YouTube may not have a channel's oldest years. The week is for a first video that nobody watched at once.
  (select min(day) - 7 from analytics.channel_days as d where d.channel_id = c.channel_id) as first_day
from pipeline.channels as c
cross join lateral (
  select day from analytics.channel_days as d where d.channel_id = c.channel_id and views is not null order by day desc limit 1
) as latest
left join pipeline.analytics_reads as r on (r.channel_id, r.report, r.subject) = (c.channel_id, 'channel_days', '');
