--: One row per change of a video's title, with the views of the day before and the day after it was seen. title_effects says what the change did.
create or replace view reporting.title_changes as
with versions as (
  select v.*, lag(title) over in_order as old_title, coalesce(previous_observed_at, lag(observed_at) over in_order) as old_title_seen_at
  from youtube.video_versions as v
  where title is not null
  window in_order as (partition by channel_id, video_id order by observed_at)
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  observed_at, --: When the new title was first seen. The change itself came earlier.
  old_title, --: The title before.
  title as new_title, --: The title after.
  at_change.view_count as views_at_change, --: Views at observed_at.
  at_change.view_count - (select * from pipeline.observed_views(video_id, observed_at - interval '24 hours')) as views_day_before, --: Gained in the 24 hours before. NULL if not observed.
  (select * from pipeline.observed_views(video_id, observed_at + interval '24 hours')) - at_change.view_count as views_day_after, --: Gained in the 24 hours after. NULL if not observed.
  old_title_seen_at, --: The latest time at which the old title is known to have been seen. The change came between then and observed_at.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from versions
left join pipeline.observed_views(video_id, observed_at) as at_change on true
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id)
where title <> old_title;
