--: One row per stored video that syncs keep current: all of a whole channel's, and the followed ones of a channel that is known in part.
create or replace view pipeline.kept_videos as
select
  v.channel_id, v.video_id, v.published_at, v.changed_at, v.removed_at, v.comment_count, v.live_status, v.scheduled_start_at,
  k.read_at, k.counted_at, k.walked_at, k.retry_at, k.base_count, k.seen_count, k.surplus, k.doubt,
  v.privacy_status is not distinct from 'private' as is_private, not c.is_partial or f.wants_comments as wants_comments
from youtube.videos as v
join pipeline.video_checks as k on (k.channel_id, k.video_id) = (v.channel_id, v.video_id)
join pipeline.channels as c on c.channel_id = v.channel_id
left join (
  select video_id, bool_or(wants_comments) as wants_comments from pipeline.followed_videos where not is_dropped group by 1
) as f on f.video_id = v.video_id
where 'videos' <> all (c.skipped) and (not c.is_partial or f.video_id is not null);
