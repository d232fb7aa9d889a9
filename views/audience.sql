--: One row per channel, Pacific day, age group and gender. YouTube gives only shares of a video's day, which are weighted here by its views.
create or replace view reporting.audience as
with shares as (
  select channel_id, date, video_id, age_group, gender, sum(views_percentage) / 100 as share
  from analytics.channel_demographics
  group by 1, 2, 3, 4, 5
),
filed as (
  select channel_id, date, coalesce(video_id, '') as video_key, sum(views) as views from analytics.channel_basic group by 1, 2, 3
),
groups as (
  select s.channel_id, s.date, s.age_group, s.gender, sum(s.share * coalesce(filed.views, queried.views)) as views
  from shares as s
  left join filed on (filed.channel_id, filed.date, filed.video_key) = (s.channel_id, s.date, coalesce(s.video_id, ''))
  left join analytics.video_days as queried on (queried.video_id, queried.day) = (s.video_id, s.date)
  group by 1, 2, 3, 4
)
select
  channel_id, --: The channel.
  date as day, --: The day in Pacific time.
  replace(replace(regexp_replace(age_group, '^age_?', '', 'i'), '65_', '65+'), '_', '-') as age_group, --: Such as 25-34 or 65+.
  lower(gender) as gender, --: As YouTube gives it, in lower case.
  views as estimated_views, --: The group's share of each video times that video's views. NULL while the day's views are unknown.
  views / nullif(sum(views) over (partition by channel_id, date), 0) as share --: The group's part of the day's estimated views, from 0 to 1.
from groups;
