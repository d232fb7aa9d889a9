--: One row per run of a channel, for 90 days. Whatever is asked for while a channel's run is open becomes part of that run.
create or replace view reporting.runs as
select
  run_id, --: The run's id, as `sync --no-wait` gives it.
  channel_id, --: The channel.
  kind, --: What began it: sync, backfill or poll.
  status, --: running, paused for quota, done, failed or cancelled. A run is also running while it waits for a worker.
  started_at, --: When it began.
  finished_at, --: When it ended. NULL while it is running or paused.
  resume_at, --: When a paused run goes on.
  units, --: Quota units spent so far.
  rows_changed, --: Rows written so far.
  error, --: Why it failed.
  channel_handle --: The channel's handle.
from pipeline.runs
left join pipeline.channel_handles using (channel_id);
