--: One row per current top-level comment by a viewer to which the channel has not replied.
create or replace view reporting.unanswered_threads as
select
  thread.channel_id, --: The channel.
  thread.video_id, --: The video.
  thread.comment_id, --: The top-level comment.
  thread.author_channel_id, --: Its author's channel.
  thread.author_name, --: Its author's display name.
  thread.text, --: The comment.
  thread.like_count, --: Its likes.
  thread.reply_count, --: Replies by others.
  thread.published_at, --: When it was posted.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from youtube.comments as thread
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id)
where thread.parent_id is null and thread.removed_at is null and thread.author_channel_id is distinct from thread.channel_id
  and not exists (
    select from youtube.comments as reply
    where reply.parent_id = thread.comment_id and reply.author_channel_id = reply.channel_id and reply.removed_at is null
  );
