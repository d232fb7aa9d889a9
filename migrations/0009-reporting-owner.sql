--: One row per video and Pacific day in the owner's reports. video_id is NULL for activity that belongs to no video.
create view reporting.watch_time_daily as
select
  channel_id, --: The channel.
  video_id, --: The video.
  date as day, --: The day in Pacific time, which is how YouTube reports it.
  sum(views)::bigint as views, --: Views.
  sum(engaged_views)::bigint as engaged_views, --: Views by the definition from before YouTube changed it.
  sum(watch_time_minutes) as watch_time_minutes, --: Minutes watched.
  coalesce(
    sum(average_view_duration_seconds * views) / nullif(sum(views) filter (where average_view_duration_seconds is not null), 0),
    sum(watch_time_minutes) * 60 / nullif(sum(views), 0)
  ) as average_view_duration_seconds, --: The average length of a view, weighted by views.
  sum(average_view_duration_percentage * views) / nullif(sum(views) filter (where average_view_duration_percentage is not null), 0)
    as average_view_percentage, --: The average share of the video watched, weighted by views.
  sum(likes)::bigint as likes, --: Likes given that day.
  sum(shares)::bigint as shares, --: Shares.
  sum(subscribers_gained)::bigint as subscribers_gained, --: New subscribers, not rounded.
  sum(subscribers_lost)::bigint as subscribers_lost --: People who unsubscribed.
from analytics.channel_basic
group by 1, 2, 3;

--: One row per video, Pacific day and way in which viewers found it.
create view reporting.traffic_sources as
select
  t.channel_id, --: The channel.
  t.video_id, --: The video.
  t.date as day, --: The day in Pacific time.
  coalesce(n.name, 'Source ' || t.traffic_source_type, 'Not given') as traffic_source, --: The source by name, or by code if YouTube has added it since.
  sum(t.views)::bigint as views, --: Views.
  sum(t.watch_time_minutes) as watch_time_minutes --: Minutes watched.
from analytics.channel_traffic_source as t
left join analytics.code_names as n on n.dimension = 'traffic_source_type' and n.code = t.traffic_source_type
group by 1, 2, 3, 4;

--: One row per video, Pacific day and kind of device.
create view reporting.devices as
select
  d.channel_id, --: The channel.
  d.video_id, --: The video.
  d.date as day, --: The day in Pacific time.
  coalesce(n.name, 'Device ' || d.device_type, 'Not given') as device, --: The device by name, or by code if YouTube has added it since.
  sum(d.views)::bigint as views, --: Views.
  sum(d.watch_time_minutes) as watch_time_minutes --: Minutes watched.
from analytics.channel_device_os as d
left join analytics.code_names as n on n.dimension = 'device_type' and n.code = d.device_type
group by 1, 2, 3, 4;

--: One row per channel, Pacific day, age group and gender. YouTube gives only shares, which are weighted here by the views of the basic report.
create view reporting.audience as
with groups as (
  select d.channel_id, d.date, d.age_group, d.gender, sum(d.views_percentage * b.views) / 100 as views
  from analytics.channel_demographics as d
  left join analytics.channel_basic as b on b.channel_id = d.channel_id and b.date = d.date
    and coalesce(b.video_id, '') = coalesce(d.video_id, '')
    and coalesce(b.country_code, '') = coalesce(d.country_code, '')
    and b.live_or_on_demand is not distinct from d.live_or_on_demand
    and b.subscribed_status is not distinct from d.subscribed_status
  group by 1, 2, 3, 4
)
select
  channel_id, --: The channel.
  date as day, --: The day in Pacific time.
  replace(replace(regexp_replace(age_group, '^age_?', '', 'i'), '65_', '65+'), '_', '-') as age_group, --: Such as 25-34 or 65+.
  lower(gender) as gender, --: As YouTube gives it, in lower case.
  views as estimated_views, --: The group's share of each slice times that slice's views. NULL without the day's basic report.
  views / nullif(sum(views) over (partition by channel_id, date), 0) as share --: The group's part of the day's estimated views, from 0 to 1.
from groups;

--: One row per video and Pacific day on which its thumbnail was shown.
create view reporting.click_through as
select
  channel_id, --: The channel.
  video_id, --: The video.
  date as day, --: The day in Pacific time.
  sum(video_thumbnail_impressions)::bigint as impressions, --: Times the thumbnail was shown.
  sum(video_thumbnail_impressions_ctr * video_thumbnail_impressions)
    / nullif(sum(video_thumbnail_impressions) filter (where video_thumbnail_impressions_ctr is not null), 0)
    as click_through_rate --: Weighted by impressions, in the report's own unit. Weight it again when you combine rows.
from analytics.channel_reach_basic
group by 1, 2, 3;
