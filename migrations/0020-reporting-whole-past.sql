-- A day that has a file of the Reporting API is taken from that, since it is finer. Any other is the Analytics API's.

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

--: One row per video, Pacific day and way in which viewers found it. A day with no file of the Reporting API has only the whole channel's rows.
create or replace view reporting.traffic_sources as
with lines as (
  select channel_id, video_id, date as day, 'traffic_source_type' as dimension, traffic_source_type as code, views, watch_time_minutes, 'reporting' as api
  from analytics.channel_traffic_source
  union all
  select channel_id, null, day, 'source_type', source_type, views, watch_time_minutes, 'analytics'
  from analytics.traffic_source_days as d
  where not exists (select from analytics.channel_traffic_source as t where t.channel_id = d.channel_id and t.date = d.day)
)
select
  channel_id, --: The channel.
  video_id, --: The video. NULL for the whole channel.
  day, --: The day in Pacific time.
  coalesce(name, 'Source ' || code, 'Not given') as traffic_source, --: The source by name, or by code if YouTube has added it since.
  sum(views)::bigint as views, --: Views.
  sum(watch_time_minutes) as watch_time_minutes, --: Minutes watched.
  api --: Where the day came from: reporting or analytics.
from lines
left join analytics.code_names using (dimension, code)
group by 1, 2, 3, 4, api;

--: One row per channel, month and country that YouTube does not withhold.
create view reporting.countries as
select
  channel_id, --: The channel.
  month, --: The month's first day.
  country_code, --: As in ISO 3166-1. ZZ is unknown.
  views, --: Views.
  watch_time_minutes, --: Minutes watched.
  views / nullif(sum(views) over (partition by channel_id, month), 0) as share --: Its part of the views that have a row that month, from 0 to 1.
from analytics.country_months;

--: One row per channel and month in which its revenue is known. It counts deleted videos too.
create view reporting.revenue_monthly as
select
  channel_id, --: The channel.
  date_trunc('month', day::timestamp)::date as month, --: The month's first day.
  sum(estimated_revenue) as estimated_revenue, --: The owner's net revenue, in US dollars. YouTube adjusts it after the month's end.
  sum(estimated_ad_revenue) as estimated_ad_revenue, --: The part of it that came from advertising.
  sum(estimated_premium_revenue) as estimated_premium_revenue, --: The part of it that came from YouTube Premium.
  sum(views)::bigint as views, --: Views on the days whose revenue is known.
  sum(estimated_revenue) * 1000 / nullif(sum(views), 0) as revenue_per_thousand_views, --: In US dollars.
  max(day) as last_day --: The last day counted, which shows a month that is not over.
from analytics.channel_days
where estimated_revenue is not null
group by 1, 2;

--: One row per video and month in which its revenue is known.
create view reporting.video_revenue_monthly as
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  date_trunc('month', day::timestamp)::date as month, --: The month's first day.
  sum(estimated_revenue) as estimated_revenue, --: The owner's net revenue, in US dollars.
  sum(views)::bigint as views, --: Views on the days whose revenue is known.
  sum(estimated_revenue) * 1000 / nullif(sum(views), 0) as revenue_per_thousand_views --: In US dollars.
from analytics.video_days
where estimated_revenue is not null
group by 1, 2, 3;

--: One row per video whose revenue is known, over its whole life. Removed videos are kept, since they did earn it.
create view reporting.video_revenue as
with totals as (
  select channel_id, video_id, sum(estimated_revenue) as revenue, sum(views)::bigint as views
  from analytics.video_days
  where estimated_revenue is not null
  group by 1, 2
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  title, --: Its title.
  published_at, --: When it was published.
  revenue as estimated_revenue, --: The owner's net revenue, in US dollars.
  views, --: Views on the days whose revenue is known.
  revenue * 1000 / nullif(views, 0) as revenue_per_thousand_views --: In US dollars.
from totals
left join youtube.videos using (channel_id, video_id);

--: One row per current video and hundredth of its length: who still watches, who leaves, and what is usual on the channel.
create view reporting.retention_curves as
with points as not materialized (
  select r.*, v.duration_seconds, coalesce(v.privacy_status, 'public') = 'public' as is_public, coalesce(t.content_type, '') as kind
  from analytics.audience_retention as r
  join youtube.videos as v using (video_id)
  left join analytics.video_types as t using (video_id)
  where v.removed_at is null
),
medians as (
  select channel_id, kind, elapsed_ratio, percentile_cont(0.5) within group (order by audience_watch_ratio)::numeric as median
  from points
  where is_public
  group by 1, 2, 3
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  elapsed_ratio, --: The place in the video, from 0.01 to 1.
  round(elapsed_ratio * duration_seconds)::bigint as elapsed_seconds, --: That place in seconds.
  audience_watch_ratio, --: How often it was watched for each view. It passes 1 where viewers rewind.
  lag(audience_watch_ratio) over (partition by channel_id, video_id order by elapsed_ratio) - audience_watch_ratio
    as left_ratio, --: The fall since the place before: those who left there. Negative where viewers skip to it.
  median as channel_median_ratio, --: The median at that place of the channel's public videos of this kind: Shorts, live or other.
  audience_watch_ratio - median as above_median --: audience_watch_ratio less that median.
from points
left join medians using (channel_id, kind, elapsed_ratio);

--: One row per current video that has a retention curve.
create view reporting.video_retention as
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  (array_agg(audience_watch_ratio order by elapsed_ratio) filter (where elapsed_seconds >= 30))[1]
    as ratio_at_30_seconds, --: How much of the audience is there after the first 30 seconds. NULL for a shorter video.
  max(audience_watch_ratio) filter (where elapsed_ratio = 0.5) as ratio_at_half, --: The same at half its length.
  max(audience_watch_ratio) filter (where elapsed_ratio = 1) as ratio_at_end, --: The same at its end.
  min(elapsed_seconds) filter (where audience_watch_ratio < 0.5) as half_left_seconds, --: Where fewer than half first watch. NULL if half stay to the end.
  (array_agg(elapsed_seconds order by left_ratio desc, elapsed_ratio) filter (where left_ratio > 0))[1]
    as steepest_drop_seconds, --: Where most viewers leave at once.
  max(left_ratio) filter (where left_ratio > 0) as steepest_drop_ratio, --: The part of the audience that leaves there.
  avg(audience_watch_ratio) as average_ratio, --: The curve's average height: how much of the video a view covers.
  avg(audience_watch_ratio) / nullif(avg(channel_median_ratio), 0) as retention_vs_median --: That over the same of the channel's median curve: above 1 holds viewers better.
from reporting.retention_curves
group by 1, 2;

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
  format, --: live (premieres too), possible_short or long. Only the length is judged: is_short has YouTube's own word.
  view_count, --: Latest views.
  like_count, --: Latest likes. NULL when hidden.
  comment_count, --: Latest comments. NULL when they are off.
  like_count::numeric / nullif(view_count, 0) as like_rate, --: Likes per view.
  comment_count::numeric / nullif(view_count, 0) as comment_rate, --: Comments per view.
  (like_count::numeric + comment_count) / nullif(view_count, 0) as engagement_rate, --: Likes and comments per view. NULL if either is hidden.
  median.views as neighbour_median_views, --: The median views of the five public videos of this format before it and the five after. NULL if it is not public.
  view_count / nullif(median.views, 0) as views_vs_median, --: view_count over that median: 2 is twice the usual.
  (select content_type = 'shorts' from analytics.video_types as t where t.video_id = neighbours.video_id)
    as is_short --: Whether YouTube counts it as a Short. NULL without the owner's analytics, and until it has views.
from neighbours
cross join lateral (select percentile_cont(0.5) within group (order by views) as views from unnest(neighbour_views) as views where is_public) as median;

--: One row per channel and resource that a sync has tried.
create or replace view reporting.freshness as
select
  r.channel_id, --: The channel.
  r.resource, --: The resource.
  case
    when r.skip_reason is not null then 'skipped'
    when r.synced_at >= r.started_at then 'current'
    when r.synced_at is null then 'backfilling'
    else 'syncing'
  end as state, --: current, backfilling, syncing or skipped.
  r.synced_at, --: The start of the latest sync that finished it.
  r.skip_reason, --: Why the latest sync skipped it.
  (select count(*) from pipeline.cursors as c where c.channel_id = r.channel_id and c.resource = r.resource) as open_cursors, --: Listings and look-ups still to be finished.
  (select count(*) from reporting.open_gaps as g where g.channel_id = r.channel_id and g.resource = r.resource) as open_gaps, --: Gaps not yet filled.
  (select count(*) from pipeline.rejected_items as i where i.channel_id = r.channel_id and i.resource = r.resource) as rejected_items, --: Items that failed their schema.
  r.notice --: What the latest sync left out of a resource that it loaded, and why.
from pipeline.resources as r;

comment on column reporting.quota_daily.bucket is 'shared, statistics for videos.batchGetStats, or analytics for the Analytics API.';
