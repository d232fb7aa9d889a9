--: One row per content owner and channel that it manages, or has managed. A client's reader sees none.
create or replace view reporting.network_channels as
select
  content_owner, --: The content owner's id.
  channel_id, --: The channel.
  coalesce(y.title, m.title) as title, --: Its name.
  case when has_left then 'left' when missing_since is not null then 'missing' else 'managed' end
    as state, --: managed; missing from YouTube's latest list; or left, once it has been missing for 3 days.
  coalesce(c.is_tracked and not c.is_partial, false) as is_registered, --: Whether Tubewell syncs it.
  joined_at, --: When it joined, by YouTube's word or else when that was noticed. NULL if that is not known.
  case when has_left then missing_since end as left_at, --: When it was first missing, if it has left.
  coalesce(y.handle, m.handle) as channel_handle --: The channel's handle.
from pipeline.managed_channels as m
join pipeline.content_owners using (content_owner)
left join pipeline.channels as c using (channel_id)
left join youtube.channels as y using (channel_id);
