--: One row per channel and day on which its counts are known. A gain covers whole days, whatever the hours of the syncs:
--: it ends at midnight, or at the day's last observation if none follows soon. It is NULL if no observations lie around its start.
create or replace view reporting.channel_daily as
with zone as (select reporting.time_zone() as name offset 0),
spans as (
  select
    s.*,
    lead(coalesce(s.previous_observed_at, s.observed_at), 1, greatest(c.counted_at, s.observed_at))
      over (partition by s.channel_id order by s.observed_at) as held_until
  from youtube.channel_statistics as s
  left join pipeline.channels as c using (channel_id)
),
days as (
  select distinct on (channel_id, day)
    channel_id, first_day + later as day, subscriber_count, view_count, video_count, held_until,
    (first_day + later)::timestamp at time zone zone.name as starts_at, (first_day + later + 1)::timestamp at time zone zone.name as ends_at
  from spans
  cross join zone
  cross join lateral (select (observed_at at time zone zone.name)::date as first_day) as beginning
  cross join generate_series(0, (held_until at time zone zone.name)::date - first_day) as later
  order by channel_id, day, observed_at desc
),
closings as (
  select
    days.*, zone.name as zone,
    case when midnight.view_count is null then least(ends_at, held_until) else ends_at end at time zone zone.name as closed_at,
    case when midnight.view_count is null then days.subscriber_count else midnight.subscriber_count end as subscribers,
    coalesce(midnight.view_count, days.view_count) as views
  from days
  cross join zone
  left join pipeline.channel_counts_at(channel_id, ends_at, 1) as midnight on true
)
select
  channel_id, --: The channel.
  day, --: The day, in the warehouse's time zone.
  c.subscriber_count, --: Subscribers at the day's last observation, rounded down to three significant digits.
  ceil(10 ^ (length(c.subscriber_count::text) - 3))::bigint as subscriber_rounding, --: The step in which subscriber_count moves. Smaller growth cannot be seen.
  c.view_count, --: Views at the day's last observation.
  video_count, --: Public videos at the day's last observation.
  subscribers::bigint - day_before.subscriber_count::bigint as subscribers_gained_1d, --: Change over 1 day. It can be negative.
  subscribers::bigint - week_before.subscriber_count::bigint as subscribers_gained_7d, --: Change over 7 days.
  subscribers::bigint - month_before.subscriber_count::bigint as subscribers_gained_30d, --: Change over 30 days.
  views::bigint - day_before.view_count::bigint as views_gained_1d, --: Change over 1 day. It falls when videos are removed.
  views::bigint - week_before.view_count::bigint as views_gained_7d, --: Change over 7 days.
  views::bigint - month_before.view_count::bigint as views_gained_30d, --: Change over 30 days.
  pipeline.spans_view_redefinition(starts_at, ends_at - interval '1 second') as is_view_redefinition, --: True on a day that overlaps the Pacific day on which YouTube redefined a view.
  channel_handle --: The channel's handle.
from closings as c
left join pipeline.channel_handles using (channel_id)
left join pipeline.channel_counts_at(channel_id, (closed_at - interval '1 day') at time zone zone, 1) as day_before on true
left join pipeline.channel_counts_at(channel_id, (closed_at - interval '7 days') at time zone zone, 7) as week_before on true
left join pipeline.channel_counts_at(channel_id, (closed_at - interval '30 days') at time zone zone, 30) as month_before on true;
