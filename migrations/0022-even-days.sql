-- A sync comes at whatever hour it comes, so a gain is measured between fixed moments and not between syncs.

-- A channel's counts at a moment: exact if they were seen to hold then, else on the line between the observations around it.
-- That line is trusted for a gain over `days` if it is at most a day longer, or if an observation is close.
create function pipeline.channel_counts_at(wanted_channel_id text, moment timestamptz, days integer)
returns table (subscriber_count numeric, view_count numeric)
language sql stable parallel safe
as $$
  select
    earlier.subscriber_count + case when is_held then 0 else (later.subscriber_count - earlier.subscriber_count) * part end,
    earlier.view_count + case when is_held then 0 else (later.view_count - earlier.view_count) * part end
  from (
    select * from youtube.channel_statistics
    where channel_id = wanted_channel_id and observed_at <= moment and num_nonnulls(subscriber_count, view_count) > 0
    order by observed_at desc limit 1
  ) as earlier
  left join lateral (
    select coalesce(previous_observed_at, earlier.observed_at) as held_until from youtube.channel_statistics
    where channel_id = wanted_channel_id and observed_at > earlier.observed_at order by observed_at limit 1
  ) as next on true
  left join (
    select * from youtube.channel_statistics
    where channel_id = wanted_channel_id and observed_at > moment and num_nonnulls(subscriber_count, view_count) > 0
    order by observed_at limit 1
  ) as later on true
  cross join lateral (
    select greatest(earlier.observed_at, coalesce(next.held_until, (select counted_at from pipeline.channels where channel_id = wanted_channel_id))) as seen_at
  ) as last
  cross join lateral (
    select moment <= seen_at as is_held, extract(epoch from moment - seen_at) / nullif(extract(epoch from later.observed_at - seen_at), 0) as part
  ) as line
  where is_held or later.observed_at - seen_at <= (days + 1) * interval '24 hours'
    or later.observed_at is not null and least(moment - seen_at, later.observed_at - moment) <= days * interval '2.4 hours'
$$;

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
  pipeline.spans_view_redefinition(starts_at, ends_at - interval '1 second') as is_view_redefinition --: True on a day that overlaps the Pacific day on which YouTube redefined a view.
from closings as c
left join pipeline.channel_counts_at(channel_id, (closed_at - interval '1 day') at time zone zone, 1) as day_before on true
left join pipeline.channel_counts_at(channel_id, (closed_at - interval '7 days') at time zone zone, 7) as week_before on true
left join pipeline.channel_counts_at(channel_id, (closed_at - interval '30 days') at time zone zone, 30) as month_before on true;

--: One row per channel and resource that a sync has tried.
create or replace view reporting.freshness as
select
  r.channel_id, --: The channel.
  r.resource, --: The resource.
  case
    when r.skip_reason is not null then 'skipped'
    when r.synced_at is null then 'backfilling'
    when r.synced_at < due.since and (r.started_at < due.since or r.error is not null) then 'stale'
    when r.synced_at >= r.started_at then 'current'
    else 'syncing'
  end as state, --: current, stale, backfilling, syncing or skipped. Stale is older than two days, or than two intervals of a slower schedule, up to 30 days.
  r.synced_at, --: The start of the latest sync that finished it.
  r.skip_reason, --: Why the latest sync skipped it.
  (select count(*) from pipeline.cursors as c where c.channel_id = r.channel_id and c.resource = r.resource) as open_cursors, --: Listings and look-ups still to be finished.
  (select count(*) from reporting.open_gaps as g where g.channel_id = r.channel_id and g.resource = r.resource) as open_gaps, --: Gaps not yet filled.
  (select count(*) from pipeline.rejected_items as i where i.channel_id = r.channel_id and i.resource = r.resource) as rejected_items, --: Items that failed their schema.
  r.notice --: What the latest sync left out of a resource that it loaded, and why.
from pipeline.resources as r
left join pipeline.schedules as s on s.channel_id = r.channel_id and s.kind = 'sync' and not s.is_paused
cross join lateral (
  select now() - least(greatest(s.every_seconds * interval '2 seconds', interval '48 hours'), interval '720 hours') as since
) as due;
