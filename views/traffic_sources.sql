--: One row per video, Pacific day and way in which viewers found it. A day with no file of the Reporting API has only the whole channel's rows.
create or replace view reporting.traffic_sources as
with lines as (
  select channel_id, video_id, date as day, 'traffic_source_type' as dimension, traffic_source_type as code, views, watch_time_minutes, 'reporting' as api
  from analytics.channel_traffic_source
  union all
  select channel_id, null, day, 'source_type', source_type, views, watch_time_minutes, 'analytics'
  from analytics.traffic_source_days as d
  where not exists (select from analytics.channel_traffic_source as t where t.channel_id = d.channel_id and t.date = d.day)
)
select
  channel_id, --: The channel.
  video_id, --: The video. NULL for the whole channel.
  day, --: The day in Pacific time.
  coalesce(name, 'Source ' || code, 'Not given') as traffic_source, --: The source by name, or by code if YouTube has added it since.
  sum(views)::bigint as views, --: Views.
  sum(watch_time_minutes) as watch_time_minutes, --: Minutes watched.
  api --: Where the day came from: reporting or analytics.
from lines
left join analytics.code_names using (dimension, code)
group by 1, 2, 3, 4, api;
