--: A video's views at a moment, interpolated between observations at most 36 hours apart. NULL or no row where it was not observed.
create or replace function reporting.views_at(wanted_video_id text, moment timestamptz) returns table (view_count bigint)
language sql stable parallel safe
begin atomic
  select case
    when moment <= coalesce(later.previous_observed_at, earlier.observed_at) then earlier.view_count
    when later.observed_at is null then
      case when moment <= (select counted_at from pipeline.video_checks where video_id = wanted_video_id) then earlier.view_count end
    when later.observed_at - coalesce(later.previous_observed_at, earlier.observed_at) <= interval '36 hours' then
      earlier.view_count + round((later.view_count - earlier.view_count)
        * extract(epoch from moment - coalesce(later.previous_observed_at, earlier.observed_at))
        / extract(epoch from later.observed_at - coalesce(later.previous_observed_at, earlier.observed_at)))::bigint
  end
  from (
    select observed_at, view_count from youtube.video_statistics
    where video_id = wanted_video_id and observed_at <= moment order by observed_at desc limit 1
  ) as earlier
  left join (
    select observed_at, previous_observed_at, view_count from youtube.video_statistics
    where video_id = wanted_video_id and observed_at > moment order by observed_at limit 1
  ) as later on true;
end;
