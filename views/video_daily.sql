--: One row per video and day on which its counts are known. A day with no row was not observed; its gain is in the next row.
create or replace view reporting.video_daily as
with days as (
  select
    channel_id, video_id, day, least(day_ends_at, held_until) as observed_at, true as is_changed, view_count, like_count, comment_count,
    views_gained, likes_gained, comments_gained, elapsed_days, views_per_day, spans_view_redefinition
  from pipeline.video_days
  where held_until is not null
  union all
  -- What cannot be stored yet: each video's latest change, and the later days through which its counts held.
  select
    d.channel_id, d.video_id, d.day + later, span.until_at, later = 0, d.view_count, d.like_count, d.comment_count,
    gains.views, gains.likes, gains.comments, pipeline.days_between(span.since_at, span.until_at),
    gains.views / nullif(pipeline.days_between(span.since_at, span.until_at), 0),
    pipeline.spans_view_redefinition(span.since_at, span.until_at)
  from pipeline.video_days as d
  join pipeline.video_checks as c using (video_id)
  cross join (select reporting.time_zone() as name offset 0) as zone
  cross join generate_series(
    (d.held_until is not null)::integer, (coalesce(d.held_until, c.counted_at) at time zone zone.name)::date - d.day) as later
  cross join lateral (
    select
      case when later = 0 then d.since_at else (d.day + later)::timestamp at time zone zone.name end as since_at,
      least((d.day + later + 1)::timestamp at time zone zone.name, coalesce(d.held_until, c.counted_at)) as until_at
    offset 0
  ) as span
  cross join lateral (
    select
      case when later = 0 then d.views_gained else d.view_count * 0 end as views,
      case when later = 0 then d.likes_gained else d.like_count * 0 end as likes,
      case when later = 0 then d.comments_gained else d.comment_count * 0 end as comments
  ) as gains
  where d.held_until is null or d.held_until >= d.day_ends_at
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  day, --: The day, in the warehouse's time zone.
  observed_at, --: The latest moment of the day at which the counts are known.
  is_changed, --: False when the same counts were seen before and after, so nothing was gained.
  view_count, --: Views at observed_at.
  like_count, --: Likes at observed_at.
  comment_count, --: Comments at observed_at.
  views_gained, --: Views since the video's previous row. It can be negative, and is NULL on the first row.
  likes_gained, --: Likes since the previous row.
  comments_gained, --: Comments since the previous row.
  elapsed_days, --: The real time since the previous row.
  views_per_day, --: views_gained over elapsed_days.
  spans_view_redefinition, --: True when YouTube redefined a view within this gain.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from days
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id);
