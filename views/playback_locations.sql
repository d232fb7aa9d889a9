--: One row per channel, Pacific day and kind of page or app that played its videos.
create or replace view reporting.playback_locations as
select
  channel_id, --: The channel.
  day, --: The day in Pacific time.
  coalesce(name, location_type) as playback_location, --: The place by name, or by YouTube's word if it has added it since.
  views, --: Views.
  watch_time_minutes, --: Minutes watched.
  channel_handle --: The channel's handle.
from analytics.playback_location_days
left join analytics.code_names on (dimension, code) = ('location_type', location_type)
left join pipeline.channel_handles using (channel_id);
