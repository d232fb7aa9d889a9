-- An owner's grant brings in private and unlisted videos, which few could watch, so they are no yardstick.

--: One row per current video: its latest counts, and its views against those of the videos around it.
create or replace view reporting.video_performance as
with formats as (
  select
    v.*,
    case
      when live_started_at is not null or live_status in ('live', 'upcoming') then 'live'
      when duration_seconds <= case when published_at >= '2024-10-15Z' then 180 else 60 end then 'possible_short'
      else 'long'
    end as format,
    coalesce(privacy_status, 'public') = 'public' as is_public
  from youtube.videos as v
  where removed_at is null
),
neighbours as (
  select
    formats.*,
    array_agg(view_count) over (
      partition by channel_id, format, is_public order by published_at, video_id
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
  median.views as neighbour_median_views, --: The median views of the five public videos of this format before it and the five after. NULL if it is not public.
  view_count / nullif(median.views, 0) as views_vs_median --: view_count over that median: 2 is twice the usual.
from neighbours
cross join lateral (select percentile_cont(0.5) within group (order by views) as views from unnest(neighbour_views) as views where is_public) as median;

--: One row per channel, weekday and hour in which it has published a current, public video.
create or replace view reporting.publishing_cadence as
select
  channel_id, --: The channel.
  extract(isodow from local_time)::integer as weekday, --: 1 for Monday to 7 for Sunday, in the warehouse's time zone.
  to_char(local_time, 'FMDay') as weekday_name, --: The weekday in English.
  extract(hour from local_time)::integer as hour, --: The hour, from 0 to 23.
  count(*) as videos, --: Videos published then.
  percentile_cont(0.5) within group (order by view_count) as median_views --: Their median views.
from youtube.videos
cross join lateral (select published_at at time zone (select reporting.time_zone()) as local_time) as local
where removed_at is null and coalesce(privacy_status, 'public') = 'public'
group by 1, 2, 3, 4;
