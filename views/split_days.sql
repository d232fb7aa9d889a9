-- Only a file splits one video's day, and only the Analytics API is corrected within days. So a file's part that the API does
-- not have is left out, each video's other lines are scaled to its day in that API,
-- and a row with no video has what is left of each of the channel's parts.
--: One row per split (by source or by device), video, Pacific day and part.
create or replace view pipeline.split_days as
with lines as not materialized (
  select 'Source' as split, channel_id, video_id, date as day, 'traffic_source_type' as dimension, traffic_source_type as code, views, watch_time_minutes
  from pipeline.source_lines
  union all
  select 'Device', channel_id, video_id, date, 'device_type', device_type, views, watch_time_minutes
  from pipeline.device_lines
),
queried as not materialized (
  select split, channel_id, day, coalesce(name, split || ' ' || code) as part, views, watch_time_minutes as minutes
  from (
    select 'Source' as split, channel_id, day, 'source_type' as dimension, source_type as code, views, watch_time_minutes
    from analytics.traffic_source_days
    union all
    select 'Device', channel_id, day, 'device_type', device_type, views, watch_time_minutes
    from analytics.device_days
  ) as parts
  left join analytics.code_names using (dimension, code)
),
filed as not materialized (
  select
    split, channel_id, video_id, day, coalesce(name, split || ' ' || code, 'Not given') as part, sum(views) as views,
    sum(watch_time_minutes) as minutes
  from lines
  left join analytics.code_names using (dimension, code)
  group by 1, 2, 3, 4, 5
),
summed as not materialized (
  select
    *, sum(views) over so_far as views_so_far, sum(views) over whole as all_views,
    sum(minutes) over so_far as minutes_so_far, sum(minutes) over whole as all_minutes
  from filed as f
  cross join lateral (
    select exists (select from queried as q where (q.split, q.channel_id, q.day) = (f.split, f.channel_id, f.day)) as is_queried
  ) as days
  where not is_queried
    or exists (select from queried as q where (q.split, q.channel_id, q.day, q.part) = (f.split, f.channel_id, f.day, f.part) and q.views > 0)
  window whole as (partition by split, channel_id, video_id, day), so_far as (whole order by part rows unbounded preceding)
),
fitted as not materialized (
  select
    split, channel_id, video_id, day, part,
    pipeline.fitted_part(f.views, views_so_far, all_views, coalesce(d.views, idle.nothing), 0) as views,
    pipeline.fitted_part(minutes, minutes_so_far, all_minutes, coalesce(d.watch_time_minutes, idle.nothing), 3) as minutes,
    is_queried
  from summed as f
  left join analytics.video_days as d using (channel_id, video_id, day)
  left join lateral (
    select 0 as nothing from pipeline.answered_video_days as a
    where d.day is null and (a.channel_id, a.video_id, a.day) = (f.channel_id, f.video_id, f.day) offset 0
  ) as idle on true
),
differences as (
  select * from queried
  union all
  select split, channel_id, day, part, -views, -minutes from fitted where is_queried and video_id is not null
)
select split, channel_id, video_id, day, part, views::bigint, minutes, 'reporting' as api
from fitted
where video_id is not null or not is_queried
union all
select split, channel_id, null, day, part, sum(views)::bigint, sum(minutes), 'analytics'
from differences
group by split, channel_id, day, part
having sum(views) <> 0 or sum(minutes) <> 0;
