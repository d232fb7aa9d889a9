--: One row per video and Pacific day that a channel_basic file has. What the file gives for no video has a row too.
create or replace view pipeline.filed_days as
select
  channel_id, video_id, date as day, sum(views)::bigint as views, sum(engaged_views)::bigint as engaged_views,
  sum(watch_time_minutes) as minutes,
  coalesce(
    sum(average_view_duration_seconds * weight) / nullif(sum(weight) filter (where average_view_duration_seconds is not null), 0),
    sum(watch_time_minutes) * 60 / nullif(sum(weight), 0)
  ) as seconds,
  sum(average_view_duration_percentage * weight) / nullif(sum(weight) filter (where average_view_duration_percentage is not null), 0) as percentage,
  sum(likes)::bigint as likes, sum(shares)::bigint as shares, sum(subscribers_gained)::bigint as gained,
  sum(subscribers_lost)::bigint as lost, sum(comments)::bigint as comments
from pipeline.basic_lines
cross join lateral (select coalesce(engaged_views, views) as weight) as weights
group by 1, 2, 3;
