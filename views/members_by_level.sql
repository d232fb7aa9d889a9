--: One row per channel and level that is offered or has current members.
create or replace view reporting.members_by_level as
with levels as (
  select channel_id, level_id, name, null as member_level_name, 0 as members, null::integer as total_months
  from youtube.membership_levels where removed_at is null
  union all
  select channel_id, level_id, null, level_name, 1, total_months
  from youtube.members where left_at is null
)
select
  channel_id, --: The channel.
  level_id, --: The level.
  coalesce(max(name), max(member_level_name)) as level_name, --: Its name.
  sum(members) as members, --: Current members whose highest level it is.
  avg(total_months) as average_months, --: Their average completed months of membership.
  (select handle from youtube.channels as named where named.channel_id = levels.channel_id) as channel_handle --: The channel's handle.
from levels
group by channel_id, level_id;
