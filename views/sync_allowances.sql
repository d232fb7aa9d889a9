--: One row per registered channel: how old its data may grow before it is stale.
create or replace view pipeline.sync_allowances as
select
  c.channel_id,
  -- Two intervals of its schedule, but at least two days and at most 30.
  least(greatest(2 * coalesce(s.every_seconds * interval '1 second', cron.longest_wait), interval '48 hours'), interval '720 hours') as allowance
from pipeline.channels as c
left join pipeline.schedules as s
  on s.channel_id = case when c.is_partial then '' else c.channel_id end and s.kind in ('sync', 'videos') and not s.is_paused
cross join lateral (
  select case
    when s.cron in ('@monthly', '@yearly') or s.cron ~ '^\S+ \S+ (?!\* \* )' then interval '720 hours'
    when s.cron = '@weekly' or s.cron ~ ' (?!\*$)\S+$' then interval '168 hours'
  end as longest_wait
) as cron;
