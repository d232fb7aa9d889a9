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
