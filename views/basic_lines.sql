--: The lines of channel_basic, and those of content_owner_basic for a registered channel's days that have no file of its own.
create or replace view pipeline.basic_lines as
select date, channel_id, video_id, views, engaged_views, watch_time_minutes, average_view_duration_seconds, average_view_duration_percentage,
  comments, likes, shares, subscribers_gained, subscribers_lost
from analytics.channel_basic
union all
select date, channel_id, video_id, views, engaged_views, watch_time_minutes, average_view_duration_seconds, average_view_duration_percentage,
  comments, likes, shares, subscribers_gained, subscribers_lost
from analytics.content_owner_basic as n
where coalesce(uploader_type, '') !~* '^third'
  and channel_id in (select channel_id from pipeline.channels)
  and not exists (
    select from pipeline.moved_channels as m
    where (m.content_owner, m.channel_id) = (n.content_owner, n.channel_id) and (n.date < from_day or n.date >= until_day)
  )
  and not exists (select from analytics.channel_basic as own where (own.channel_id, own.date) = (n.channel_id, n.date));
