--: One row per past stream and minute of it, from the owner's analytics. It needs no recording of the stream's chat.
create or replace view reporting.stream_viewers as
select
  channel_id, --: The channel that streamed.
  video_id, --: The stream's video.
  minute as elapsed_minutes, --: Minutes since the stream began.
  date_trunc('minute', live_started_at) + minute * interval '1 minute' as minute, --: The start of that minute, as in stream_timeline.
  average_concurrent_viewers, --: How many were watching, on average over the minute.
  peak_concurrent_viewers, --: The most who were watching at once in it.
  channel_handle, --: The channel's handle.
  title as video_title --: The video's current title.
from analytics.stream_minutes
left join youtube.videos using (channel_id, video_id)
left join pipeline.channel_handles using (channel_id);
