--: One row per video, Pacific day and kind of device, for the days that have a file. A row with no video_id has the rest of the
--: channel's figure, which is all of it on a day with no file. So the sum of all rows is the Analytics API's.
create or replace view reporting.devices as
select
  channel_id, --: The channel.
  video_id, --: The video. NULL for the rest of the channel, which can be negative.
  day, --: The day in Pacific time.
  part as device, --: The device by name, or by code if YouTube has added it since.
  views, --: Views. A video's are scaled to add up to its day in watch_time_daily.
  minutes as watch_time_minutes, --: Minutes watched, scaled likewise.
  api, --: Where the row came from: reporting or analytics.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from pipeline.split_days
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id)
where split = 'Device';
