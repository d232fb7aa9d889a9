--: One row per channel and resource that a sync has tried.
create or replace view reporting.freshness as
select
  r.channel_id, --: The channel.
  r.resource, --: The resource.
  case
    when 'failing' = any (gap.kinds) then 'failed'
    when 'empty_answer' = any (gap.kinds) then 'unconfirmed'
    when r.skip_reason is not null then case when gap.is_skipped_for_one then 'blocked' else 'skipped' end
    when r.synced_at is not null and stale.stale_at <= reporting.clock() and not being.is_read then 'stale'
    when r.error is not null then 'failed'
    when greatest(r.synced_at, r.skipped_at) >= r.started_at then 'current'
    when run.run_id is null then 'stopped'
    when r.synced_at is null then 'backfilling'
    else 'syncing'
  end as state, --: current, syncing, backfilling, stale, failed, stopped (left unfinished by a run that has ended), skipped (not wanted, or not there to read), blocked (kept out by a problem) or unconfirmed (YouTube's empty answer is not believed yet). Stale is older than two days, or than two intervals of a slower schedule, up to 30 days.
  r.synced_at, --: The start of the latest sync that finished it.
  r.skip_reason, --: Why the latest sync skipped it.
  (select count(*) from pipeline.cursors as c where c.channel_id = r.channel_id and c.resource = r.resource) as open_cursors, --: Listings and look-ups still to be finished.
  (select count(*) from reporting.open_gaps as g where g.channel_id = r.channel_id and g.resource = r.resource) as open_gaps, --: Gaps not yet filled.
  (select count(*) from pipeline.rejected_items as i where i.channel_id = r.channel_id and i.resource = r.resource) as rejected_items, --: Items that failed their schema.
  r.notice, --: What the latest sync left out of a resource that it loaded, and why.
  greatest(r.synced_at, r.checked_at) as checked_at, --: When it was last known to be current: synced_at, or a later round of the look-out that found no sign of a change.
  (select handle from youtube.channels as named where named.channel_id = r.channel_id) as channel_handle --: The channel's handle.
from pipeline.resources as r
left join pipeline.stale_times as stale on stale.channel_id = r.channel_id and stale.resource = r.resource
left join pipeline.runs as run on run.channel_id = r.channel_id and run.finished_at is null
cross join lateral (
  select coalesce(run.status = 'running' and r.error is null and r.started_at > reporting.clock() - stale.allowance, false) as is_read
) as being
cross join lateral (
  select
    array_agg(kind) filter (where opens_at <= reporting.clock() and g.resource = r.resource) as kinds,
    bool_or(strpos(detail, r.skip_reason) > 0) as is_skipped_for_one
  from pipeline.gap_problems as g where g.channel_id = r.channel_id
) as gap;
