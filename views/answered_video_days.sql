--: One row per video and Pacific day that the Analytics API has answered for. If it gave no row, the video had nothing that day.
create or replace view pipeline.answered_video_days as
select r.channel_id, r.subject as video_id, c.day
from pipeline.analytics_reads as r
join analytics.channel_days as c on c.channel_id = r.channel_id and c.day <= r.read_until
where r.report = 'video_days' and exists (select from analytics.video_days as d where d.channel_id = c.channel_id and d.day = c.day);
