--: One row per channel and Pacific day with its totals: the Analytics API's, and a file's for what that API has not given.
create or replace view pipeline.channel_totals as
with filed as not materialized (
  select
    channel_id, date as day, sum(views)::bigint as views, sum(watch_time_minutes) as minutes,
    sum(subscribers_gained)::bigint as gained, sum(subscribers_lost)::bigint as lost
  from pipeline.basic_lines
  group by 1, 2
)
select
  channel_id, day, coalesce(c.views, f.views) as views, coalesce(c.watch_time_minutes, f.minutes) as minutes,
  coalesce(c.subscribers_gained, f.gained) as gained, coalesce(c.subscribers_lost, f.lost) as lost
from analytics.channel_days as c
left join filed as f using (channel_id, day)
union all
select * from filed as f
where not exists (select from analytics.channel_days as c where (c.channel_id, c.day) = (f.channel_id, f.day));
