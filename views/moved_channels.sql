--: One row per channel that has had several content owners, and each of those. Their files may overlap, so each day is given to one.
create or replace view pipeline.moved_channels as
with handovers as (
  select
    content_owner, channel_id, joined_at, missing_since,
    case when lead(content_owner) over in_turn is null then 'infinity'
      else coalesce(pipeline.pacific_day(coalesce(lead(joined_at) over in_turn, missing_since)), '-infinity') end as until_day
  from pipeline.managed_channels
  where channel_id in (select channel_id from pipeline.managed_channels group by 1 having count(*) > 1)
  window in_turn as (partition by channel_id order by missing_since, joined_at nulls first, content_owner)
)
select content_owner, channel_id, coalesce(max(until_day) over earlier, '-infinity') as from_day, until_day
from handovers
window earlier as (partition by channel_id order by missing_since, joined_at nulls first, content_owner rows unbounded preceding exclude current row);
