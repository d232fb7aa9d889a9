-- For our own views. It runs as its owner, so that a grant on the view that calls it is enough.
create or replace function pipeline.observed_views(video_id text, moment timestamptz) returns table (view_count bigint)
language sql stable parallel safe security definer rows 1
begin atomic
  select view_count from reporting.views_at(video_id, moment);
end;
