--: One row per current video: its latest counts, and its views against those of the videos around it.
create or replace view reporting.video_performance as
with formats as (
  select f.*, v.title, v.duration_seconds, v.view_count, v.like_count, v.comment_count
  from pipeline.video_formats as f
  join youtube.videos as v using (channel_id, video_id)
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
  format, --: live (premieres too), possible_short or long. It goes by YouTube's own word where there is one, and otherwise by the length alone.
  view_count, --: Latest views.
  like_count, --: Latest likes. NULL when hidden.
  comment_count, --: Latest comments. NULL when they are off.
  like_count::numeric / nullif(view_count, 0) as like_rate, --: Likes per view.
  comment_count::numeric / nullif(view_count, 0) as comment_rate, --: Comments per view.
  (like_count::numeric + comment_count) / nullif(view_count, 0) as engagement_rate, --: Likes and comments per view. NULL if either is hidden.
  median.views as neighbour_median_views, --: The median views of the five watchable videos of this format before it and the five after. NULL unless it is watchable, shows its views, and its whole channel is loaded.
  view_count / nullif(median.views, 0) as views_vs_median, --: view_count over that median: 2 is twice the usual.
  is_short, --: Whether it is a Short: YouTube's own word from the owner's analytics, or else a guess from its shape and length. NULL without either.
  is_watchable, --: False for what few could watch, and is no yardstick: a private or unlisted video, or a stream that has not begun.
  is_short_source, --: Where is_short comes from: youtube, or shape for the guess.
  channel_handle, --: The channel's handle.
  title as video_title --: The video's current title.
from neighbours
left join pipeline.channel_handles using (channel_id)
cross join lateral (select percentile_cont(0.5) within group (order by views) as views from unnest(neighbour_views) as views
  where is_watchable and channel_id not in (select channel_id from pipeline.incomplete_channels)) as median;
