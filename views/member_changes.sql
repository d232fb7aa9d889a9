--: One row per channel and day on which someone joined, changed level or was found gone. Spells that ended before the first snapshot are unknown.
create or replace view reporting.member_changes as
with events as (
  select channel_id, member_since as happened_at, 'join' as kind from youtube.members
  union all
  select channel_id, left_at, 'departure' from youtube.members
  union all
  select channel_id, observed_at, 'level'
  from youtube.member_levels as l
  where exists (select from youtube.member_levels as earlier where earlier.spell_id = l.spell_id and earlier.observed_at < l.observed_at)
),
days as (
  select
    channel_id, (happened_at at time zone (select reporting.time_zone()))::date as day, count(*) filter (where kind = 'join') as joins,
    count(*) filter (where kind = 'departure') as departures, count(*) filter (where kind = 'level') as level_changes
  from events
  where happened_at is not null
  group by 1, 2
),
firsts as (
  select channel_id, (min(observed_at) at time zone (select reporting.time_zone()))::date as first_day from youtube.member_levels group by 1
)
select
  channel_id, --: The channel.
  day, --: The day, in the warehouse's time zone.
  joins, --: Spells that began.
  case when day >= first_day or departures > 0 then departures end as departures, --: Members found gone. NULL before the first snapshot.
  case when day >= first_day then level_changes end as level_changes, --: Members found at another level. NULL before the first snapshot.
  joins - departures as net_change, --: Joins less the departures that are known. Its running sum is the members who are known.
  coalesce(day > first_day, false) as is_fully_observed, --: False up to the first snapshot: only those who stayed until then are among the joins.
  channel_handle --: The channel's handle.
from days
left join firsts using (channel_id)
left join pipeline.channel_handles using (channel_id);
