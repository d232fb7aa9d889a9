--: The lines of channel_reach_basic, and those of content_owner_reach_basic for a registered channel's days that have no file of its own.
create or replace view pipeline.reach_lines as
select date, channel_id, video_id, video_thumbnail_impressions, video_thumbnail_impressions_ctr
from analytics.channel_reach_basic
union all
select date, channel_id, video_id, video_thumbnail_impressions, video_thumbnail_impressions_ctr
from analytics.content_owner_reach_basic as n
where channel_id in (select channel_id from pipeline.channels)
  and not exists (
    select from pipeline.moved_channels as m
    where (m.content_owner, m.channel_id) = (n.content_owner, n.channel_id) and (n.date < from_day or n.date >= until_day)
  )
  and not exists (select from analytics.channel_reach_basic as own where (own.channel_id, own.date) = (n.channel_id, n.date));
