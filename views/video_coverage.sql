--: One row per video whose days have been read from the Analytics API, with the first and last days that they are known to cover.
create or replace view pipeline.video_coverage as
select
  channel_id, r.subject as video_id, c.first_day,
  case when r.read_until >= c.last_row_day then c.last_day else r.read_until end as last_day
from pipeline.analytics_reads as r
join pipeline.channel_coverage as c using (channel_id)
where r.report = 'video_days' and r.read_until is not null;
