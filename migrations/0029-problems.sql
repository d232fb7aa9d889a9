-- A failure stays on record until it is over, and a gap says whether YouTube failed or refused.
alter table pipeline.resources
  add column failing_since timestamptz,
  add column error_reason text,
  -- The start of the latest sync that came to the resource's end without making it current.
  add column skipped_at timestamptz;
update pipeline.resources
set failing_since = case when error is not null then coalesce(started_at, now()) end,
  skipped_at = case when skip_reason is not null then started_at end;

alter table pipeline.gaps
  add column is_failure boolean not null default false,
  -- The operator has accepted it, so it is no problem.
  add column is_dismissed boolean not null default false;
update pipeline.gaps set is_failure = true
where filled_at is null and detail ~ '^(YouTube answered (HTTP )?5|The connection to )';

alter table pipeline.channels
  -- Items that were rejected before this are no longer a problem.
  add column rejections_dismissed_at timestamptz,
  -- Set until the next sync or backfill is asked for, so that a poll does not take up the cancelled work.
  add column cancelled_at timestamptz;

alter table pipeline.runs
  drop constraint runs_status_check,
  add constraint runs_status_check check (status in ('running', 'paused', 'done', 'failed', 'cancelled'));

-- Whether the latest sync was given this token. NULL until one has said so.
alter table credentials.environment_owners add column is_in_use boolean, add column is_dismissed boolean;

-- Why the latest sync could not start, and since when none could.
alter table pipeline.settings add column start_error text, add column start_failing_since timestamptz;

-- Since when the stream has had its chat turned off.
alter table pipeline.live_captures add column off_since timestamptz;
