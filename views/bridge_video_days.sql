-- YouTube sometimes leaves a count out. This measures the next gain from the last day that had the count.
create or replace function pipeline.bridge_video_days(video_ids text[]) returns void
language sql
begin atomic
  with unmeasured as (
    select video_id, day from pipeline.video_days
    where video_id = any (video_ids) and since_at is not null
      and (view_count is not null and views_gained is null or like_count is not null and likes_gained is null
        or comment_count is not null and comments_gained is null)
  ),
  last_known as (
    select
      u.video_id, u.day,
      (array_agg(e.view_count order by e.day desc) filter (where e.view_count is not null))[1] as view_count,
      (array_agg(e.like_count order by e.day desc) filter (where e.like_count is not null))[1] as like_count,
      (array_agg(e.comment_count order by e.day desc) filter (where e.comment_count is not null))[1] as comment_count,
      max(e.held_until) filter (where e.view_count is not null) as views_held_until
    from unmeasured as u
    join pipeline.video_days as e on e.video_id = u.video_id and e.day < u.day
    group by u.video_id, u.day
  )
  update pipeline.video_days as d
  set views_gained = d.view_count - k.view_count, likes_gained = d.like_count - k.like_count,
    comments_gained = d.comment_count - k.comment_count,
    since_at = case when d.view_count is null then d.since_at else least(d.since_at, k.views_held_until) end
  from last_known as k
  where (d.video_id, d.day) = (k.video_id, k.day)
    and (d.views_gained, d.likes_gained, d.comments_gained)
      is distinct from (d.view_count - k.view_count, d.like_count - k.like_count, d.comment_count - k.comment_count);
end;
