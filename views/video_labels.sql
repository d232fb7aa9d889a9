--: One row per label and video that has it.
create or replace view reporting.video_labels as
select
  label, --: The label, as it was first written.
  channel_id, --: The video's channel.
  video_id, --: The video.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from pipeline.video_labels
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id);
