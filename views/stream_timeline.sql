--: One row per recorded stream and minute that has a chat message or a sample of its viewers.
create or replace view reporting.stream_timeline as
with events as (
  select channel_id, video_id, published_at as happened_at, type, is_upgrade, author_channel_id, amount_micros, null::bigint as viewers
  from youtube.live_chat_messages
  union all
  select channel_id, video_id, observed_at, null, null, null, null, concurrent_viewers
  from youtube.live_viewer_samples
)
select
  channel_id, --: The channel that streamed.
  video_id, --: The stream's video.
  date_trunc('minute', happened_at) as minute, --: The start of the minute.
  count(type) as messages, --: Chat messages and events.
  count(distinct author_channel_id) as chatters, --: Distinct authors.
  count(amount_micros) as super_chats, --: Super Chats and stickers.
  count(*) filter (where type = 'newSponsorEvent' and is_upgrade is not true) as new_members, --: Memberships announced, without moves to a higher level.
  max(viewers) as concurrent_viewers, --: The highest sample. NULL if there is none in this minute.
  (select handle from youtube.channels as named where named.channel_id = events.channel_id) as channel_handle, --: The channel's handle.
  (select title from youtube.videos as named where named.video_id = events.video_id) as video_title --: The video's current title.
from events
group by 1, 2, 3;
