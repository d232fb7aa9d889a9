--: One row per channel and Pacific month from its first snapshot of members to its latest, with how many left.
create or replace view pipeline.member_months as
with watches as (
  select channel_id, min(l.observed_at) as first_at, greatest(max(r.read_whole_at), max(l.observed_at), max(m.left_at)) as last_at
  from youtube.members as m
  join youtube.member_levels as l using (channel_id, spell_id)
  left join (select channel_id, read_whole_at from pipeline.resources where resource = 'members') as r using (channel_id)
  group by 1
)
select
  channel_id, month::date, counted.lost, case when first_at <= starts_at then counted.at_start end as at_start,
  case when first_at <= starts_at then counted.lost_of_those::numeric / nullif(counted.at_start, 0) end as churn_rate
from watches
cross join generate_series(date_trunc('month', pipeline.pacific_day(first_at)::timestamp), pipeline.pacific_day(last_at), '1 month') as month
cross join lateral (
  select month at time zone 'America/Los_Angeles' as starts_at, (month + interval '1 month') at time zone 'America/Los_Angeles' as ends_at
) as bounds
cross join lateral (
  select
    count(*) filter (where left_at < ends_at) as lost, count(*) filter (where was_member) as at_start,
    count(*) filter (where was_member and left_at < ends_at) as lost_of_those
  from youtube.members as m
  cross join lateral (
    select coalesce(member_since, (select min(observed_at) from youtube.member_levels as l where l.spell_id = m.spell_id)) < starts_at as was_member
  ) as joining
  where m.channel_id = watches.channel_id and coalesce(left_at >= starts_at, true)
) as counted;
