--: One row per label and channel that has it.
create or replace view reporting.channel_labels as
select
  label, --: The label, as it was first written.
  channel_id, --: The channel.
  channel_handle --: The channel's handle.
from pipeline.channel_labels
left join pipeline.channel_handles using (channel_id);
