--: One row per channel and resource that is not skipped: when it turns stale, unless a sync finishes it or the look-out finds it unchanged.
create or replace view pipeline.stale_times as
select
  r.channel_id,
  r.resource,
  a.allowance,
  a.allowance + case
    -- History can take days of quota, during which each sync still reads what is new.
    when r.error is null and exists (select from pipeline.cursors as c where c.channel_id = r.channel_id and c.resource = r.resource and c.tier = 1)
      then greatest(r.started_at, (select max(resume_at) from pipeline.runs as run where run.channel_id = r.channel_id and finished_at is null))
    else coalesce(greatest(r.synced_at, r.skipped_at, r.checked_at), case when r.resource = 'channel' then channel.added_at end, r.started_at)
  end as stale_at
from pipeline.resources as r
join pipeline.channels as channel on channel.channel_id = r.channel_id
join pipeline.sync_allowances as a on a.channel_id = r.channel_id
where r.skip_reason is null;
