--: One row per video, Pacific day and kind of device.
create or replace view reporting.devices as
select
  d.channel_id, --: The channel.
  d.video_id, --: The video.
  d.date as day, --: The day in Pacific time.
  coalesce(n.name, 'Device ' || d.device_type, 'Not given') as device, --: The device by name, or by code if YouTube has added it since.
  sum(d.views)::bigint as views, --: Views.
  sum(d.watch_time_minutes) as watch_time_minutes --: Minutes watched.
from analytics.channel_device_os as d
left join analytics.code_names as n on n.dimension = 'device_type' and n.code = d.device_type
group by 1, 2, 3, 4;
