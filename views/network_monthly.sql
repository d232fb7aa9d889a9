-- YouTube's rules allow totals across the channels of one content owner, for that owner.
--: One row per content owner, Pacific month and channel, beside the network's total. A channel counts for the days on which it was
--: in the network. Claims on other people's videos are left out. A client's reader sees no row.
create or replace view reporting.network_monthly as
with members as (
  select content_owner, channel_id, channel_handle, pipeline.pacific_day(joined_at) as first_day, pipeline.pacific_day(left_at) as last_day
  from reporting.network_channels
),
watching as (
  select channel_id, day, views, minutes, gained - lost as subscribers
  from pipeline.channel_totals where channel_id in (select channel_id from members)
  union all
  -- Only the files tell of a channel that is not registered.
  select channel_id, date, sum(views)::bigint, sum(watch_time_minutes), sum(subscribers_gained - subscribers_lost)::bigint
  from analytics.content_owner_basic as f
  where coalesce(uploader_type, '') !~* '^third' and channel_id in (select channel_id from members except select channel_id from pipeline.channels)
    and not exists (
      select from pipeline.moved_channels as m
      where (m.content_owner, m.channel_id) = (f.content_owner, f.channel_id) and (f.date < from_day or f.date >= until_day)
    )
  group by 1, 2
),
queried as (
  select channel_id, day, estimated_revenue as revenue
  from analytics.channel_days where estimated_revenue is not null and channel_id in (select channel_id from members)
),
earning as (
  select * from queried
  union all
  select channel_id, date, sum(estimated_partner_revenue)
  from analytics.content_owner_estimated_revenue as f
  where coalesce(uploader_type, '') !~* '^third' and not exists (select from queried as q where (q.channel_id, q.day) = (f.channel_id, f.date))
    and not exists (
      select from pipeline.moved_channels as m
      where (m.content_owner, m.channel_id) = (f.content_owner, f.channel_id) and (f.date < from_day or f.date >= until_day)
    )
  group by 1, 2
),
months as (
  select
    content_owner, date_trunc('month', day::timestamp)::date as month, channel_id, channel_handle, count(views)::integer as days_with_figures,
    sum(views)::bigint as views, sum(minutes) as minutes, sum(subscribers)::bigint as subscribers, sum(revenue) as revenue
  from watching
  full join earning using (channel_id, day)
  join members using (channel_id)
  where day between coalesce(first_day, '-infinity') and coalesce(last_day, 'infinity')
  group by 1, 2, 3, 4
)
select
  content_owner, --: The content owner's id.
  month, --: The month's first day.
  channel_id, --: The channel.
  days_with_figures, --: How many of the month's days have its views. One that is not registered has only the days of the files.
  views, --: Its views.
  (sum(views) over network)::bigint as network_views, --: Those of all the content owner's channels that month.
  views / nullif(sum(views) over network, 0) as share_of_views, --: The first over the second, from 0 to 1.
  minutes as watch_time_minutes, --: Its minutes watched.
  sum(minutes) over network as network_watch_time_minutes, --: Those of all the channels.
  minutes / nullif(sum(minutes) over network, 0) as share_of_watch_time, --: The first over the second.
  subscribers as net_subscribers, --: Its subscribers gained, less those lost.
  (sum(subscribers) over network)::bigint as network_net_subscribers, --: Those of all the channels.
  revenue as estimated_revenue, --: Its estimated revenue, in US dollars.
  sum(revenue) over network as network_estimated_revenue, --: That of all the channels.
  revenue / nullif(sum(revenue) over network, 0) as share_of_revenue, --: The first over the second.
  channel_handle --: The channel's handle.
from months
window network as (partition by content_owner, month);
