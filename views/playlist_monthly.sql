--: One row per month and playlist that has been among its channel's top 200 in that month.
create or replace view reporting.playlist_monthly as
select
  channel_id, --: The channel.
  playlist_id, --: The playlist.
  title as playlist_title, --: Its title. NULL if it is not in the warehouse.
  month, --: The month's first day.
  playlist_views, --: Views of videos that were played within the playlist.
  playlist_watch_time_minutes, --: Minutes watched within it.
  playlist_starts, --: Times that it was started. YouTube counts only its website.
  playlist_saves, --: Times that it was saved, less those taken back.
  channel_handle --: The channel's handle.
from analytics.playlist_months
left join youtube.playlists using (channel_id, playlist_id)
left join pipeline.channel_handles using (channel_id);
