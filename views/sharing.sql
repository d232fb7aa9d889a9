--: One row per channel, month and service on which its videos were shared.
create or replace view reporting.sharing as
select
  channel_id, --: The channel.
  month, --: The month's first day.
  sharing_service, --: YouTube's word for it, such as WHATS_APP or COPY_PASTE.
  shares, --: Shares made with YouTube's button.
  channel_handle --: The channel's handle.
from analytics.sharing_months
left join pipeline.channel_handles using (channel_id);
