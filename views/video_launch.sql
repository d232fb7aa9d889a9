--: One row per current video of a channel that has the owner's figures: its first days, against the channel's norm for its format.
--: The Pacific day of publishing is the first, however little of it was left. A figure is NULL until YouTube has given all its days.
create or replace view reporting.video_launch as
with launches as (
  select f.*, first_day, counted.*
  from pipeline.video_formats as f
  cross join pipeline.pacific_day(f.published_at) as first_day
  left join lateral (
    select last_day from pipeline.video_coverage as c
    where (c.channel_id, c.video_id) = (f.channel_id, f.video_id) and c.first_day <= pipeline.pacific_day(f.published_at)
  ) as covered on true
  cross join lateral (
    select
      case when covered.last_day >= first_day then coalesce(sum(views) filter (where day = first_day), 0)::bigint end as views_1,
      case when covered.last_day >= first_day + 6 then coalesce(sum(views) filter (where day <= first_day + 6), 0)::bigint end as views_7,
      case when covered.last_day >= first_day + 27 then coalesce(sum(views), 0)::bigint end as views_28,
      case when covered.last_day >= first_day + 27 then sum(watch_time_minutes) end as minutes_28,
      case when covered.last_day >= first_day + 27 then sum(subscribers_gained - subscribers_lost)::bigint end as subscribers_28
    from analytics.video_days as d
    where d.video_id = f.video_id and day between first_day and first_day + 27
  ) as counted
  where f.channel_id in (select channel_id from pipeline.channel_coverage)
),
neighbours as (
  select
    launches.*, array_agg(views_1) over around as others_1, array_agg(views_7) over around as others_7,
    array_agg(views_28) over around as others_28
  from launches
  window around as (
    partition by channel_id, format, is_watchable order by published_at, video_id rows between 5 preceding and 5 following exclude current row
  )
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  published_at, --: When it was published.
  first_day, --: That day in Pacific time.
  format, --: live, possible_short or long, as in video_performance.
  is_watchable, --: False for a private or unlisted video, or a stream that has not begun. It has no norm, and is part of none.
  views_1 as views_first_day, --: Views on its first day.
  views_7 as views_first_7_days, --: Views in its first 7 days.
  views_28 as views_first_28_days, --: Views in its first 28 days.
  norm_1 as norm_first_day, --: The median of views_first_day over the five videos of this format before it and the five after, as far as it is known.
  norm_7 as norm_first_7_days, --: The same for 7 days.
  norm_28 as norm_first_28_days, --: The same for 28 days.
  views_1 / nullif(norm_1, 0) as vs_norm_first_day, --: Its views over that norm: 2 is twice the usual.
  views_7 / nullif(norm_7, 0) as vs_norm_first_7_days, --: The same for 7 days.
  views_28 / nullif(norm_28, 0) as vs_norm_first_28_days, --: The same for 28 days.
  minutes_28 as watch_time_minutes_first_28_days, --: Minutes watched in its first 28 days.
  subscribers_28 as net_subscribers_first_28_days, --: Subscribers gained less those lost on its watch page in them.
  pipeline.spans_view_redefinition(published_at, published_at + interval '672 hours')
    as spans_view_redefinition, --: True when YouTube redefined a view in its first 28 days.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from neighbours
cross join lateral (
  select
    percentile_cont(0.5) within group (order by day_1) as norm_1, percentile_cont(0.5) within group (order by days_7) as norm_7,
    percentile_cont(0.5) within group (order by days_28) as norm_28
  from unnest(others_1, others_7, others_28) as others (day_1, days_7, days_28)
  where is_watchable
) as norms
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id);
