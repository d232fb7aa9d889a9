-- The Analytics API is corrected within days, and a file only after a month. So a file gives only what that API has not.
--: One row per video and Pacific day of the channel's whole past. A row with no video_id has the rest of the channel's total, such as deleted videos.
create or replace view reporting.watch_time_daily as
with videos as not materialized (
  select
    channel_id, video_id, day, coalesce(d.views, f.views) as views, coalesce(d.engaged_views, f.engaged_views) as engaged_views,
    coalesce(d.watch_time_minutes, f.minutes) as minutes, coalesce(d.average_view_duration_seconds, f.seconds) as seconds,
    coalesce(d.average_view_percentage, f.percentage) as percentage, coalesce(d.likes, f.likes) as likes,
    coalesce(d.shares, f.shares) as shares, coalesce(d.subscribers_gained, f.gained) as gained,
    coalesce(d.subscribers_lost, f.lost) as lost, coalesce(d.comments, f.comments) as comments, 'analytics' as api
  from analytics.video_days as d
  left join pipeline.filed_days as f using (channel_id, video_id, day)
  union all
  select *, 'reporting'
  from pipeline.filed_days as f
  where video_id is not null
    and not exists (select from analytics.video_days as d where (d.video_id, d.day) = (f.video_id, f.day))
    and not exists (select from pipeline.answered_video_days as a where (a.channel_id, a.video_id, a.day) = (f.channel_id, f.video_id, f.day))
),
filed_rest as not materialized (select * from pipeline.filed_days where video_id is null),
rest as (
  select
    c.channel_id, null::text collate "C" as video_id, c.day,
    coalesce(c.views - v.views, f.views) as views, coalesce(c.engaged_views - v.engaged_views, f.engaged_views) as engaged_views,
    coalesce(c.watch_time_minutes - v.minutes, f.minutes) as minutes, null::numeric as seconds, null::numeric as percentage,
    coalesce(c.likes - v.likes, f.likes) as likes, coalesce(c.shares - v.shares, f.shares) as shares,
    coalesce(c.subscribers_gained - v.gained, f.gained) as gained, coalesce(c.subscribers_lost - v.lost, f.lost) as lost,
    coalesce(c.comments - v.comments, f.comments) as comments
  from analytics.channel_days as c
  left join filed_rest as f using (channel_id, day)
  cross join lateral (
    select
      coalesce(sum(views), 0)::bigint as views, coalesce(sum(engaged_views), 0)::bigint as engaged_views,
      coalesce(sum(minutes), 0) as minutes, coalesce(sum(likes), 0)::bigint as likes, coalesce(sum(shares), 0)::bigint as shares,
      coalesce(sum(gained), 0)::bigint as gained, coalesce(sum(lost), 0)::bigint as lost, coalesce(sum(comments), 0)::bigint as comments
    from videos
    where videos.channel_id = c.channel_id and videos.day = c.day
  ) as v
),
days as (
  select * from videos
  union all
  select *, 'analytics' from rest where 0 <> any (array[views, engaged_views, minutes, likes, shares, gained, lost, comments])
  union all
  select *, 'reporting' from filed_rest as f
  where not exists (select from analytics.channel_days as c where (c.channel_id, c.day) = (f.channel_id, f.day))
)
select
  channel_id, --: The channel.
  video_id, --: The video.
  day, --: The day in Pacific time, which is how YouTube reports it.
  views, --: Views.
  engaged_views, --: Views by the definition from before YouTube changed it.
  minutes as watch_time_minutes, --: Minutes watched.
  seconds as average_view_duration_seconds, --: The average length of an engaged view. Weight it by engaged_views when you combine rows.
  percentage as average_view_percentage, --: The average share of the video watched, likewise.
  likes, --: Likes given that day.
  shares, --: Shares.
  gained as subscribers_gained, --: New subscribers, not rounded.
  lost as subscribers_lost, --: People who unsubscribed.
  comments, --: Comments written.
  api, --: Where the row came from: analytics, or reporting for a file that the Analytics API has not caught up with.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from days
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id);
