-- Works out each video's rows of pipeline.video_days, from its latest row on. For a video with none, that is its whole history.
create or replace function pipeline.close_video_days(video_ids text[]) returns void
language sql
begin atomic
  with zone as (select reporting.time_zone() as name),
  cutoffs as (
    select ids.video_id, coalesce(latest.day::timestamp at time zone zone.name, '-infinity') as cutoff
    from (select unnest(video_ids) collate "C" as video_id) as ids
    cross join zone
    cross join lateral (select max(day) as day from pipeline.video_days as d where d.video_id = ids.video_id) as latest
  ),
  spans as (
    select
      s.*, cutoffs.cutoff, (s.observed_at at time zone zone.name)::date as day,
      lead((s.observed_at at time zone zone.name)::date) over by_time as next_day,
      lead(coalesce(s.previous_observed_at, s.observed_at)) over by_time as held_until
    from cutoffs
    cross join zone
    cross join lateral (
      select * from youtube.video_statistics as s
      where s.video_id = cutoffs.video_id and s.observed_at >= coalesce(
        (select max(observed_at) from youtube.video_statistics as e where e.video_id = cutoffs.video_id and e.observed_at < cutoffs.cutoff),
        '-infinity')
    ) as s
    window by_time as (partition by s.video_id order by s.observed_at)
  ),
  closings as (
    select
      spans.*,
      view_count - lag(view_count) over by_day as views_gained,
      like_count - lag(like_count) over by_day as likes_gained,
      comment_count - lag(comment_count) over by_day as comments_gained,
      lag(held_until) over by_day as earlier_held_until
    from spans
    where next_day is distinct from day
    window by_day as (partition by video_id order by day)
  )
  insert into pipeline.video_days
  select
    video_id, channel_id, day, view_count, like_count, comment_count, views_gained, likes_gained, comments_gained,
    case when earlier_held_until is not null then least(earlier_held_until, day::timestamp at time zone zone.name) end,
    (day + 1)::timestamp at time zone zone.name, held_until
  from closings
  cross join zone
  where observed_at >= cutoff
  on conflict (video_id, day) do update set
    view_count = excluded.view_count, like_count = excluded.like_count, comment_count = excluded.comment_count,
    views_gained = excluded.views_gained, likes_gained = excluded.likes_gained, comments_gained = excluded.comments_gained,
    since_at = excluded.since_at, held_until = excluded.held_until;
end;
