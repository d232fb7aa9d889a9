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
    coalesce(privacy_status, 'public') = 'public' and live_status is distinct from 'upcoming' as is_watchable
  from youtube.videos as v
  where removed_at is null
),
neighbours as (
  select
    formats.*,
    array_agg(view_count) over (
      partition by channel_id, format, is_watchable, view_count is null order by published_at, video_id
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
  format, --: live (premieres too), possible_short or long. Only the length is judged: is_short has YouTube's own word.
  view_count, --: Latest views.
  like_count, --: Latest likes. NULL when hidden.
  comment_count, --: Latest comments. NULL when they are off.
  like_count::numeric / nullif(view_count, 0) as like_rate, --: Likes per view.
  comment_count::numeric / nullif(view_count, 0) as comment_rate, --: Comments per view.
  (like_count::numeric + comment_count) / nullif(view_count, 0) as engagement_rate, --: Likes and comments per view. NULL if either is hidden.
  median.views as neighbour_median_views, --: The median views of the five watchable videos of this format before it and the five after. NULL unless it is watchable and shows its views.
  view_count / nullif(median.views, 0) as views_vs_median, --: view_count over that median: 2 is twice the usual.
  (select content_type = 'shorts' from analytics.video_types as t where t.video_id = neighbours.video_id)
    as is_short, --: Whether YouTube counts it as a Short. NULL without the owner's analytics, and until it has views.
  is_watchable --: False for what few could watch, and is no yardstick: a private or unlisted video, or a stream that has not begun.
from neighbours
cross join lateral (select percentile_cont(0.5) within group (order by views) as views from unnest(neighbour_views) as views where is_watchable) as median;
