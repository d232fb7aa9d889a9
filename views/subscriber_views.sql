--: One row per channel, Pacific day and whether the viewers were its subscribers.
create or replace view reporting.subscriber_views as
select
  channel_id, --: The channel.
  day, --: The day in Pacific time.
  subscribed_status = 'SUBSCRIBED' as is_subscribed, --: Whether they were subscribed when they watched.
  views, --: Views.
  watch_time_minutes, --: Minutes watched.
  channel_handle --: The channel's handle.
from analytics.subscribed_status_days
left join pipeline.channel_handles using (channel_id);
