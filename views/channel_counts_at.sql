-- A channel's counts at a moment. They are exact if they were seen both before and after it, and otherwise interpolated.
-- For a gain over 7 `days`, the two observations may be 8 days apart, or further if one is within 0.7 days of the moment.
-- It runs as its owner, so that a grant on the view that calls it is enough.
create or replace function pipeline.channel_counts_at(wanted_channel_id text, moment timestamptz, days integer)
returns table (subscriber_count numeric, view_count numeric)
language sql stable parallel safe security definer rows 1
begin atomic
  select
    earlier.subscriber_count + case when is_held then 0 else (later.subscriber_count - earlier.subscriber_count) * part end,
    earlier.view_count + case when is_held then 0 else (later.view_count - earlier.view_count) * part end
  from (
    select observed_at, subscriber_count, view_count from youtube.channel_statistics
    where channel_id = wanted_channel_id and observed_at <= moment and num_nonnulls(subscriber_count, view_count) > 0
    order by observed_at desc limit 1
  ) as earlier
  left join lateral (
    select coalesce(previous_observed_at, earlier.observed_at) as held_until from youtube.channel_statistics
    where channel_id = wanted_channel_id and observed_at > earlier.observed_at order by observed_at limit 1
  ) as next on true
  left join (
    select observed_at, subscriber_count, view_count from youtube.channel_statistics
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
    or later.observed_at is not null and least(moment - seen_at, later.observed_at - moment) <= days * interval '2.4 hours';
end;
