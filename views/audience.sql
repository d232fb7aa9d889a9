--: One row per channel, Pacific day, age group and gender. A file gives shares of each video's day, which are weighted here by its
--: views. A day with no file has the shares of its whole month, from the Analytics API.
create or replace view reporting.audience as
with shares as (
  select channel_id, date as day, video_id, age_group, gender, sum(views_percentage) / 100 as share
  from pipeline.demographic_lines
  group by 1, 2, 3, 4, 5
),
weights as (
  select s.channel_id, s.day, s.age_group, s.gender, sum(s.share * coalesce(queried.views, filed.views)) as weight, 'reporting' as api
  from shares as s
  left join pipeline.filed_days as filed
    on (filed.channel_id, filed.day, coalesce(filed.video_id, '')) = (s.channel_id, s.day, coalesce(s.video_id, ''))
  left join analytics.video_days as queried on (queried.video_id, queried.day) = (s.video_id, s.day)
  group by 1, 2, 3, 4
  union all
  select t.channel_id, t.day, m.age_group, m.gender, m.viewer_percentage, 'analytics'
  from pipeline.channel_totals as t
  join analytics.audience_months as m on m.channel_id = t.channel_id and m.month = date_trunc('month', t.day::timestamp)::date
  where t.views > 0 and m.viewer_percentage > 0
    and not exists (select from pipeline.demographic_lines as d where (d.channel_id, d.date) = (t.channel_id, t.day))
),
groups as (
  select *, weight / nullif(sum(weight) over (partition by channel_id, day), 0) as share from weights
)
select
  channel_id, --: The channel.
  day, --: The day in Pacific time.
  replace(regexp_replace(regexp_replace(age_group, '^age_?', '', 'i'), '[-_]$', '+'), '_', '-') as age_group, --: Such as 25-34 or 65+.
  lower(gender) as gender, --: As YouTube gives it, in lower case.
  coalesce(share * totals.views, weight) as estimated_views, --: The group's share times the channel's views that day. NULL while those are unknown.
  share, --: The group's part of the day's estimated views, from 0 to 1.
  api, --: Where the share came from: reporting for that day's, or analytics for its month's.
  channel_handle --: The channel's handle.
from groups
left join pipeline.channel_totals as totals using (channel_id, day)
left join pipeline.channel_handles using (channel_id);
