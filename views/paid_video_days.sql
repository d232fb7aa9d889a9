--: One row per video and Pacific day whose revenue is known. Studio's RPM is per thousand of rpm_views: a Short's engaged views, and any other video's views.
create or replace view pipeline.paid_video_days as
select d.channel_id, video_id, day, estimated_revenue, views, case when s.video_id is not null then engaged_views else views end as rpm_views
from analytics.video_days as d
left join pipeline.shorts as s using (video_id)
where estimated_revenue is not null;
