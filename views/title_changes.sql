--: One row per change of a video's title, with the views of the day before and the day after it was seen.
create or replace view reporting.title_changes as
with versions as (
  select v.*, lag(title) over (partition by channel_id, video_id order by observed_at) as old_title
  from youtube.video_versions as v
  where title is not null
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  observed_at, --: When the new title was first seen. The change itself came earlier.
  old_title, --: The title before.
  title as new_title, --: The title after.
  at_change.view_count as views_at_change, --: Views at observed_at.
  at_change.view_count - (select * from reporting.views_at(video_id, observed_at - interval '24 hours')) as views_day_before, --: Gained in the 24 hours before. NULL if not observed.
  (select * from reporting.views_at(video_id, observed_at + interval '24 hours')) - at_change.view_count as views_day_after --: Gained in the 24 hours after. NULL if not observed.
from versions
left join reporting.views_at(video_id, observed_at) as at_change on true
where title <> old_title;
