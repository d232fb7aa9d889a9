--: The lines of channel_traffic_source, and those of content_owner_traffic_source for a registered channel's days that have no file of its own.
create or replace view pipeline.source_lines as
select date, channel_id, video_id, traffic_source_type, views, watch_time_minutes
from analytics.channel_traffic_source
union all
select date, channel_id, video_id, traffic_source_type, views, watch_time_minutes
from analytics.content_owner_traffic_source as n
where coalesce(uploader_type, '') !~* '^third'
  and channel_id in (select channel_id from pipeline.channels)
  and not exists (
    select from pipeline.moved_channels as m
    where (m.content_owner, m.channel_id) = (n.content_owner, n.channel_id) and (n.date < from_day or n.date >= until_day)
  )
  and not exists (select from analytics.channel_traffic_source as own where (own.channel_id, own.date) = (n.channel_id, n.date));
