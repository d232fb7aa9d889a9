--: One row per channel and Pacific month, from its first video to its latest sync. Each figure stands beside that of the month
--: before, and that of the same month a year before. All but the uploads and the members need the owner's grant.
create or replace view reporting.channel_monthly as
with channels as (
  select
    c.channel_id, case when uploads.first_day < covered.first_day then covered.first_day end as queried_from,
    covered.last_day as queried_until, owned.first_day is not null as is_owned, pipeline.pacific_day(greatest(r.synced_at, r.checked_at)) as synced_on,
    least(owned.first_day, uploads.first_day) as first_day,
    greatest(owned.last_day, uploads.last_day, pipeline.pacific_day(greatest(r.synced_at, r.checked_at))) as last_day
  from pipeline.channels as c
  left join pipeline.channel_coverage as covered using (channel_id)
  left join pipeline.resources as r on (r.channel_id, r.resource) = (c.channel_id, 'videos')
  cross join lateral (select min(day) as first_day, max(day) as last_day from pipeline.channel_totals as t where t.channel_id = c.channel_id) as owned
  cross join lateral (
    select pipeline.pacific_day(min(published_at)) as first_day, pipeline.pacific_day(max(published_at)) as last_day
    from pipeline.video_formats as f
    where f.channel_id = c.channel_id and is_watchable
  ) as uploads
  where c.channel_id not in (select channel_id from pipeline.incomplete_channels)
),
watching as (
  select
    channel_id, date_trunc('month', day::timestamp)::date as month, sum(views)::bigint as views, sum(minutes) as minutes,
    sum(gained)::bigint as gained, sum(lost)::bigint as lost, max(day) as last_day,
    count(*) filter (where day > coalesce(covered.last_day, '-infinity')) as days_from_files
  from pipeline.channel_totals
  left join pipeline.channel_coverage as covered using (channel_id)
  group by 1, 2
),
uploads as (
  select channel_id, date_trunc('month', pipeline.pacific_day(published_at)::timestamp)::date as month, count(*) as uploads
  from pipeline.video_formats
  where is_watchable
  group by 1, 2
),
calendar as (
  select channels.*, starts::date as month, (starts + interval '1 month')::date - starts::date as days
  from channels
  cross join generate_series(date_trunc('month', first_day::timestamp), last_day, '1 month') as starts
),
months as (
  select
    channel_id, month, known.days as days_known,
    case when is_owned then known.days < c.days else coalesce(synced_on < month + c.days, true) end
      -- Revenue comes later than the other figures.
      or coalesce(r.last_day < w.last_day and r.last_day = max(r.last_day) over (partition by channel_id), false) as is_partial,
    coalesce(w.views, idle.zero) as views, coalesce(w.minutes, idle.zero) as watch_time_minutes, coalesce(w.gained, idle.zero) as gained,
    coalesce(w.lost, idle.zero) as lost, coalesce(w.gained - w.lost, idle.zero) as net_subscribers,
    coalesce(r.estimated_revenue, case when count(r.month) over (partition by channel_id) > 0 then idle.zero end) as estimated_revenue, r.rpm,
    coalesce(u.uploads, 0) as uploads, m.at_start as members_at_start, m.lost as members_lost, m.churn_rate as member_churn_rate
  from calendar as c
  left join watching as w using (channel_id, month)
  left join reporting.revenue_monthly as r using (channel_id, month)
  left join uploads as u using (channel_id, month)
  left join pipeline.member_months as m using (channel_id, month)
  cross join lateral (
    select (case when queried_until is null then 0 else greatest(0, least(queried_until + 1, month + c.days) - greatest(queried_from, month)) end
      + coalesce(w.days_from_files, 0))::integer as days
  ) as known
  cross join lateral (select case when w.last_day is null and known.days > 0 then 0 end as zero) as idle
)
select
  channel_id, --: The channel.
  month, --: The month's first day.
  is_partial, --: True while some of the month's days, or their revenue, are not known. Do not compare it with a whole month.
  days_known, --: How many of its days the owner's figures cover.
  views, --: Views, with those of deleted videos.
  lag(views) over by_month as views_month_before, --: views in the month before.
  lag(views, 12) over by_month as views_year_before, --: views in the same month a year before.
  watch_time_minutes, --: Minutes watched.
  lag(watch_time_minutes) over by_month as watch_time_minutes_month_before, --: watch_time_minutes in the month before.
  lag(watch_time_minutes, 12) over by_month as watch_time_minutes_year_before, --: watch_time_minutes in the same month a year before.
  gained as subscribers_gained, --: New subscribers.
  lost as subscribers_lost, --: People who unsubscribed.
  net_subscribers, --: The first less the second.
  lag(net_subscribers) over by_month as net_subscribers_month_before, --: net_subscribers in the month before.
  lag(net_subscribers, 12) over by_month as net_subscribers_year_before, --: net_subscribers in the same month a year before.
  estimated_revenue, --: The owner's net revenue, in US dollars. YouTube adjusts it after the month's end.
  lag(estimated_revenue) over by_month as estimated_revenue_month_before, --: estimated_revenue in the month before.
  lag(estimated_revenue, 12) over by_month as estimated_revenue_year_before, --: estimated_revenue in the same month a year before.
  rpm, --: Revenue per thousand views, as in revenue_monthly.
  lag(rpm) over by_month as rpm_month_before, --: rpm in the month before.
  lag(rpm, 12) over by_month as rpm_year_before, --: rpm in the same month a year before.
  uploads, --: Videos published that are still there and public.
  lag(uploads) over by_month as uploads_month_before, --: uploads in the month before.
  lag(uploads, 12) over by_month as uploads_year_before, --: uploads in the same month a year before.
  members_at_start, --: Members when the month began. NULL unless there was a snapshot before then.
  members_lost, --: Members who were found gone. NULL outside the months from the first snapshot to the latest.
  lag(members_lost) over by_month as members_lost_month_before, --: members_lost in the month before.
  lag(members_lost, 12) over by_month as members_lost_year_before, --: members_lost in the same month a year before.
  member_churn_rate, --: The part of members_at_start who were found gone in the month, from 0 to 1.
  lag(member_churn_rate) over by_month as member_churn_rate_month_before, --: member_churn_rate in the month before.
  lag(member_churn_rate, 12) over by_month as member_churn_rate_year_before, --: member_churn_rate in the same month a year before.
  channel_handle --: The channel's handle.
from months
left join pipeline.channel_handles using (channel_id)
window by_month as (partition by channel_id order by month);
