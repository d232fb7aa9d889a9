--: One row per video that `tubewell videos add` follows, by name or through a playlist.
create or replace view reporting.followed_videos as
with followed as (
  select
    video_id, min(channel_id) as channel_id, min(added_at) as added_at, bool_or(wants_comments) as wants_comments,
    max(asked_at) as asked_at, array_remove(array_agg(playlist_id order by playlist_id), '') as playlist_ids
  from pipeline.followed_videos
  where not is_dropped
  group by 1
)
select
  f.channel_id, --: The video's channel. NULL until YouTube has given the video.
  video_id, --: The video.
  case
    when v.removed_at is not null then 'removed'
    when v.video_id is not null then 'current'
    when f.asked_at is null then 'waiting'
    else 'not_found'
  end as state, --: current, removed (deleted or private), not_found (YouTube has not given it) or waiting (not looked up yet).
  f.added_at, --: When it was first followed.
  f.playlist_ids, --: The followed playlists that brought it in.
  f.wants_comments, --: Whether its comments were asked for.
  v.published_at, --: When it was published.
  v.view_count, --: Latest views.
  v.like_count, --: Latest likes. NULL when hidden.
  v.comment_count, --: Latest comments. NULL when they are off.
  k.counted_at, --: When those counts were last read.
  h.channel_handle, --: The channel's handle.
  v.title as video_title --: The video's current title.
from followed as f
left join youtube.videos as v using (video_id)
left join pipeline.video_checks as k using (video_id)
left join pipeline.channel_handles as h on h.channel_id = f.channel_id;
