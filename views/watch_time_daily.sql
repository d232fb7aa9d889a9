-- A day that has a file of the Reporting API is taken from that file, which is finer. Any other day is the Analytics API's.
--: One row per video and Pacific day of the channel's whole past. A row with no video_id has the rest of the channel's total, such as deleted videos.
create or replace view reporting.watch_time_daily as
with files as (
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
  from analytics.channel_basic
  cross join lateral (select coalesce(engaged_views, views) as weight) as weights
  group by 1, 2, 3
),
videos as (
  select
    channel_id, video_id, day, views, engaged_views, watch_time_minutes, average_view_duration_seconds, average_view_percentage,
    likes, shares, subscribers_gained, subscribers_lost, comments
  from analytics.video_days as d
  where not exists (select from analytics.channel_basic as b where b.channel_id = d.channel_id and b.date = d.day)
),
rest as (
  select c.channel_id, null::text collate "C", c.day, unexplained.*
  from analytics.channel_days as c
  cross join lateral (
    select
      c.views - coalesce(sum(v.views), 0)::bigint as views,
      c.engaged_views - coalesce(sum(v.engaged_views), 0)::bigint as engaged_views,
      c.watch_time_minutes - coalesce(sum(v.watch_time_minutes), 0) as minutes,
      null::numeric as seconds,
      null::numeric as percentage,
      c.likes - coalesce(sum(v.likes), 0)::bigint as likes,
      c.shares - coalesce(sum(v.shares), 0)::bigint as shares,
      c.subscribers_gained - coalesce(sum(v.subscribers_gained), 0)::bigint as gained,
      c.subscribers_lost - coalesce(sum(v.subscribers_lost), 0)::bigint as lost,
      c.comments - coalesce(sum(v.comments), 0)::bigint as comments
    from analytics.video_days as v
    where v.channel_id = c.channel_id and v.day = c.day
  ) as unexplained
  where not exists (select from analytics.channel_basic as b where b.channel_id = c.channel_id and b.date = c.day)
    and 0 <> any (array[unexplained.views, unexplained.engaged_views, minutes, unexplained.likes, unexplained.shares, gained, lost, unexplained.comments])
),
days as (
  select *, 'reporting' as api from files
  union all
  select *, 'analytics' from videos
  union all
  select *, 'analytics' from rest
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
  api --: Where the day came from: reporting or analytics.
from days;
