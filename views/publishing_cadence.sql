--: One row per channel, weekday and hour in which it has published a current, watchable video.
create or replace view reporting.publishing_cadence as
select
  channel_id, --: The channel.
  extract(isodow from local_time)::integer as weekday, --: 1 for Monday to 7 for Sunday, in the warehouse's time zone.
  to_char(local_time, 'FMDay') as weekday_name, --: The weekday in English.
  extract(hour from local_time)::integer as hour, --: The hour, from 0 to 23.
  count(*) as videos, --: Videos published then.
  percentile_cont(0.5) within group (order by view_count) as median_views, --: Their median views.
  channel_handle --: The channel's handle.
from reporting.video_performance
cross join lateral (select published_at at time zone (select reporting.time_zone()) as local_time) as local
where is_watchable and channel_id not in (select channel_id from pipeline.incomplete_channels)
group by 1, 2, 3, 4, channel_handle;
