--: One row per channel, month of joining and months since, counting the spells that are old enough to tell.
create or replace view reporting.member_retention as
with zone as (select reporting.time_zone() as name offset 0),
-- Months are counted on the warehouse's calendar, and not on that of the reader's connection.
spells as (
  select
    m.channel_id, m.member_since at time zone zone.name as joined_at, m.left_at at time zone zone.name as left_at,
    age(r.read_whole_at at time zone zone.name, m.member_since at time zone zone.name) as observed_for,
    min((select min(observed_at) from youtube.member_levels as l where l.spell_id = m.spell_id)) over (partition by m.channel_id)
      at time zone zone.name as first_seen_at
  from youtube.members as m
  join pipeline.resources as r on r.channel_id = m.channel_id and r.resource = 'members'
  cross join zone
)
select
  channel_id, --: The channel.
  cohort::date as cohort_month, --: The first day of the month in which the spells began.
  months as months_since_joining, --: Whole months since each spell began.
  count(*) as members, --: Spells that began at least that long before the latest snapshot.
  count(*) filter (where stayed) as retained, --: Those that lasted that long.
  avg(stayed::integer) as retention_rate, --: retained over members.
  bool_and(cohort >= first_seen_at) as is_fully_observed, --: False for months that began before the first snapshot: early leavers are missing, so the rate is too high.
  (select handle from youtube.channels as named where named.channel_id = spells.channel_id) as channel_handle --: The channel's handle.
from spells
cross join generate_series(0, (extract(year from observed_for) * 12 + extract(month from observed_for))::integer) as months
cross join lateral (
  select date_trunc('month', joined_at) as cohort, left_at is null or left_at > joined_at + make_interval(months => months) as stayed
) as outcome
group by channel_id, cohort, months;
