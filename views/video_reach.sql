--: One row per video whose days have been read from the Analytics API, with the last day that they are known to cover.
create or replace view pipeline.video_reach as
select channel_id, r.subject as video_id, case when r.read_until >= c.last_row_day then c.last_day else r.read_until end as last_day
from pipeline.analytics_reads as r
join pipeline.channel_reach as c using (channel_id)
where r.report = 'video_days' and r.read_until is not null;
