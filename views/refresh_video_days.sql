-- Brings pipeline.video_days up to date for these videos, after their counts have changed.
create or replace function pipeline.refresh_video_days(video_ids text[]) returns void
language sql
begin atomic
  select pipeline.close_video_days(video_ids);
  select pipeline.bridge_video_days(video_ids);
end;
