--: One row per channel and day on which its counts are known. Growth is NULL when the day to compare with has no row.
create view reporting.channel_daily as
with spans as (
  select
    s.*,
    lead(coalesce(s.previous_observed_at, s.observed_at), 1, greatest(c.counted_at, s.observed_at))
      over (partition by s.channel_id order by s.observed_at) as held_until
  from youtube.channel_statistics as s
  left join pipeline.channels as c using (channel_id)
),
days as (
  select distinct on (channel_id, day) channel_id, first_day + later as day, subscriber_count, view_count, video_count
  from spans
  cross join lateral (select (observed_at at time zone (select reporting.time_zone()))::date as first_day) as beginning
  cross join generate_series(0, (held_until at time zone (select reporting.time_zone()))::date - first_day) as later
  order by channel_id, day, observed_at desc
)
select
  channel_id, --: The channel.
  day, --: The day, in the warehouse's time zone.
  subscriber_count, --: Subscribers at the day's last observation, rounded down to three significant digits.
  ceil(10 ^ (length(subscriber_count::text) - 3))::bigint as subscriber_rounding, --: The step in which subscriber_count moves. Smaller growth cannot be seen.
  view_count, --: Views at the day's last observation.
  video_count, --: Public videos at the day's last observation.
  subscriber_count - max(subscriber_count) over day_before as subscribers_gained_1d, --: Change over 1 day. It can be negative.
  subscriber_count - max(subscriber_count) over week_before as subscribers_gained_7d, --: Change over 7 days.
  subscriber_count - max(subscriber_count) over month_before as subscribers_gained_30d, --: Change over 30 days.
  view_count - max(view_count) over day_before as views_gained_1d, --: Change over 1 day. It falls when videos are removed.
  view_count - max(view_count) over week_before as views_gained_7d, --: Change over 7 days.
  view_count - max(view_count) over month_before as views_gained_30d, --: Change over 30 days.
  day in (select day from reporting.view_redefinitions) as is_view_redefinition --: True on a day when YouTube redefined a view.
from days
window
  by_day as (partition by channel_id order by day),
  day_before as (by_day range between interval '1 day' preceding and interval '1 day' preceding),
  week_before as (by_day range between interval '7 days' preceding and interval '7 days' preceding),
  month_before as (by_day range between interval '30 days' preceding and interval '30 days' preceding);

--: One row per current video: its latest counts, and its views against those of the videos around it.
create view reporting.video_performance as
with formats as (
  select
    v.*,
    case
      when live_started_at is not null or live_status in ('live', 'upcoming') then 'live'
      when duration_seconds <= case when published_at >= '2024-10-15Z' then 180 else 60 end then 'possible_short'
      else 'long'
    end as format
  from youtube.videos as v
  where removed_at is null
),
neighbours as (
  select
    formats.*,
    array_agg(view_count) over (
      partition by channel_id, format order by published_at, video_id
      rows between 5 preceding and 5 following exclude current row
    ) as neighbour_views
  from formats
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  title, --: Its title.
  published_at, --: When it was published.
  duration_seconds, --: Its length. NULL while unknown.
  format, --: live (premieres too), possible_short or long. The API has no Shorts flag, so only the length is judged.
  view_count, --: Latest views.
  like_count, --: Latest likes. NULL when hidden.
  comment_count, --: Latest comments. NULL when they are off.
  like_count::numeric / nullif(view_count, 0) as like_rate, --: Likes per view.
  comment_count::numeric / nullif(view_count, 0) as comment_rate, --: Comments per view.
  (like_count::numeric + comment_count) / nullif(view_count, 0) as engagement_rate, --: Likes and comments per view. NULL if either is hidden.
  median.views as neighbour_median_views, --: The median views of the five videos of this format before it and the five after.
  view_count / nullif(median.views, 0) as views_vs_median --: view_count over that median: 2 is twice the usual.
from neighbours
cross join lateral (select percentile_cont(0.5) within group (order by views) as views from unnest(neighbour_views) as views) as median;

--: One row per channel, weekday and hour in which it has published a current video.
create view reporting.publishing_cadence as
select
  channel_id, --: The channel.
  extract(isodow from local_time)::integer as weekday, --: 1 for Monday to 7 for Sunday, in the warehouse's time zone.
  to_char(local_time, 'FMDay') as weekday_name, --: The weekday in English.
  extract(hour from local_time)::integer as hour, --: The hour, from 0 to 23.
  count(*) as videos, --: Videos published then.
  percentile_cont(0.5) within group (order by view_count) as median_views --: Their median views.
from youtube.videos
cross join lateral (select published_at at time zone (select reporting.time_zone()) as local_time) as local
where removed_at is null
group by 1, 2, 3, 4;

--: One row per change of a video's title, with the views of the day before and the day after it was seen.
create view reporting.title_changes as
with versions as (
  select v.*, lag(title) over (partition by channel_id, video_id order by observed_at) as old_title
  from youtube.video_versions as v
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  observed_at, --: When the new title was first seen. The change itself came earlier.
  old_title, --: The title before.
  title as new_title, --: The title after.
  at_change.view_count as views_at_change, --: Views at observed_at.
  at_change.view_count - (select * from reporting.views_at(video_id, observed_at - interval '24 hours')) as views_day_before, --: Gained in the 24 hours before. NULL if not observed.
  (select * from reporting.views_at(video_id, observed_at + interval '24 hours')) - at_change.view_count as views_day_after --: Gained in the 24 hours after. NULL if not observed.
from versions
left join reporting.views_at(video_id, observed_at) as at_change on true
where title <> old_title;
