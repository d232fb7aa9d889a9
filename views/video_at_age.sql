--: One row per current video: its views at 1, 7 and 28 days old, interpolated between observations at most 36 hours apart.
create or replace view reporting.video_at_age as
select
  v.channel_id, --: The video's channel.
  v.video_id, --: The video.
  v.title, --: Its title.
  v.published_at, --: When it was published.
  (select * from pipeline.observed_views(v.video_id, v.published_at + interval '24 hours')) as views_at_1_day, --: NULL if not observed then.
  (select * from pipeline.observed_views(v.video_id, v.published_at + interval '168 hours')) as views_at_7_days, --: NULL if not observed then.
  (select * from pipeline.observed_views(v.video_id, v.published_at + interval '672 hours')) as views_at_28_days, --: NULL if not observed then.
  (select count(*) from reporting.view_redefinitions as r where r.day <= (v.published_at at time zone 'America/Los_Angeles')::date)
    as view_definition, --: How many redefinitions of a view came before it. Compare videos that have the same number.
  exists (select from reporting.view_redefinitions as r where r.day - (v.published_at at time zone 'America/Los_Angeles')::date between 1 and 28)
    as spans_view_redefinition, --: True when YouTube redefined a view in its first 28 days.
  channel_handle, --: The channel's handle.
  v.title as video_title --: The video's current title.
from youtube.videos as v
left join pipeline.channel_handles using (channel_id)
where v.removed_at is null;
