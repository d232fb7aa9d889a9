-- Ids are collated "C": they are bytes, not words, and their indexes fill much faster that way.
-- Tables of data have no foreign keys, because pages arrive in any order.

--: The warehouse's settings, in one row.
create table pipeline.settings (
  is_the_row boolean primary key default true check (is_the_row),
  warehouse_id text not null default left(replace(gen_random_uuid()::text, '-', ''), 12),
  time_zone text not null default 'UTC',
  daily_quota integer not null default 10000
);
insert into pipeline.settings default values;

--: One row per registered channel, with its options.
create table pipeline.channels (
  channel_id text collate "C" primary key,
  added_at timestamptz not null,
  is_tracked boolean not null default true,
  captions text not null default 'off',
  live_chat text not null default 'off',
  report_types text[],
  -- Each attempt of an activity takes the next number, and only the latest may commit.
  lease integer not null default 0,
  counted_at timestamptz,
  grant_ended_at timestamptz
);

--: One row per channel that was asked for when no unit was left to look it up.
create table pipeline.pending_channels (
  kind text not null,
  value text not null,
  primary key (kind, value)
);

--: One row per sync or backfill that has been asked for and not yet begun.
create table pipeline.requests (
  request_id integer generated always as identity primary key,
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  request jsonb not null,
  requested_at timestamptz not null default now()
);
create index on pipeline.requests (channel_id);

--: One row per run: a channel's work from a request until nothing is left. Requests made meanwhile join it.
create table pipeline.runs (
  run_id bigint generated always as identity primary key,
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  kind text not null,
  status text not null check (status in ('running', 'paused', 'done', 'failed')),
  started_at timestamptz not null,
  finished_at timestamptz,
  resume_at timestamptz,
  units integer not null default 0,
  pages integer not null default 0,
  rows_changed bigint not null default 0,
  error text,
  needs_setup boolean not null default false
);
create index on pipeline.runs (channel_id, run_id desc);
create unique index on pipeline.runs (channel_id) where finished_at is null;

--: One row per listing or look-up that is still to be finished. It commits with the rows that it has read.
create table pipeline.cursors (
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  kind text not null,
  subject text collate "C" not null,
  resource text not null,
  tier smallint not null,
  rank double precision not null,
  failures integer not null,
  paging jsonb,
  state jsonb not null,
  primary key (channel_id, kind, subject)
);

--: One row per channel and resource: how far it has been read.
create table pipeline.resources (
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  resource text not null,
  started_at timestamptz,
  synced_at timestamptz,
  read_whole_at timestamptz,
  skip_reason text,
  -- The newest item seen, which tells a scan from the head where to stop.
  watermark timestamptz,
  -- Videos published since have had all their threads listed channel-wide.
  reached_at timestamptz,
  -- How far YouTube's total exceeded what it would list.
  unlisted_count integer,
  feed_token text,
  next_poll_at timestamptz,
  primary key (channel_id, resource)
);

--: One row per video looked up: when each part of it was last read. Kept apart so that unchanged videos are not rewritten.
create table pipeline.video_checks (
  video_id text collate "C" primary key,
  channel_id text collate "C" not null,
  read_at timestamptz not null,
  counted_at timestamptz,
  walked_at timestamptz,
  -- The comment count, and its time, that the last walk is measured against.
  base_count bigint,
  base_at timestamptz,
  -- Comments that the count includes and no listing shows. NULL until the walk's replies are in.
  unlisted_count bigint,
  -- A walk that was refused or cut short is not tried again before this.
  retry_at timestamptz,
  captions_read_at timestamptz,
  captions_signature text
) with (fillfactor = 60);
create index on pipeline.video_checks (channel_id, video_id);

--: One row per playlist: its item count when its items were last read.
create table pipeline.playlist_checks (
  playlist_id text collate "C" primary key,
  channel_id text collate "C" not null,
  item_count integer,
  walked_at timestamptz not null
);
create index on pipeline.playlist_checks (channel_id);

--: One row per item that failed its schema, with its JSON.
create table pipeline.rejected_items (
  channel_id text collate "C" not null,
  resource text not null,
  item_id text collate "C" not null,
  reason text not null,
  item jsonb,
  rejected_at timestamptz not null,
  primary key (channel_id, resource, item_id)
);

--: One row per thing that could not be fetched. filled_at is set if it was fetched later.
create table pipeline.gaps (
  gap_id bigint generated always as identity primary key,
  channel_id text collate "C" not null,
  resource text not null,
  subject text collate "C" not null,
  reason text not null,
  detail text not null,
  missed_from timestamptz,
  missed_until timestamptz,
  noticed_at timestamptz not null,
  filled_at timestamptz
);
create unique index on pipeline.gaps (channel_id, subject, reason) where filled_at is null;

--: One row per bucket and Pacific day: the units reserved, which is never less than those spent.
create table pipeline.quota_ledger (
  day date not null,
  bucket text not null,
  units integer not null default 0,
  closed_until timestamptz,
  paced_until timestamptz,
  primary key (day, bucket)
);

--: One row per Pacific day, channel, resource and method: where the units went.
create table pipeline.quota_usage (
  day date not null,
  channel_id text collate "C" not null,
  resource text not null,
  method text not null,
  bucket text not null,
  calls integer not null,
  units integer not null,
  primary key (day, channel_id, resource, method)
);

--: One row per schedule. Temporal's schedules are made from these.
create table pipeline.schedules (
  kind text not null check (kind in ('sync', 'backfill', 'retention')),
  -- Empty for retention, which covers the warehouse.
  channel_id text collate "C" not null,
  every_seconds integer,
  cron text,
  time_zone text not null default 'UTC',
  is_paused boolean not null default false,
  revision uuid not null default gen_random_uuid(),
  installed_revision uuid,
  primary key (kind, channel_id),
  check ((every_seconds is null) <> (cron is null))
);

--: One row per author who is not to be loaded again, as the SHA-256 of their channel id.
create table pipeline.forgotten_authors (
  author_hash text primary key,
  forgotten_at timestamptz not null
);

--: One row per live chat that is or was recorded, with the token that it resumes from.
create table pipeline.live_captures (
  video_id text collate "C" primary key,
  channel_id text collate "C" not null,
  live_chat_id text not null,
  transport text not null check (transport in ('poll', 'stream')),
  interval_seconds double precision,
  status text not null check (status in ('running', 'paused', 'done', 'failed')),
  lease integer not null default 0,
  page_token text,
  started_at timestamptz not null,
  polled_at timestamptz,
  not_before timestamptz,
  sampled_at timestamptz,
  resume_at timestamptz,
  error text
);

--: One row per attempt to write to YouTube. It is made before the call, so "started" means the outcome is unknown.
create table pipeline.actions (
  action_id integer generated always as identity primary key,
  channel_id text collate "C" not null,
  method text not null,
  description text not null,
  requested_by text not null,
  requested_at timestamptz not null,
  outcome text not null check (outcome in ('started', 'done', 'failed')),
  error text
);

--: One row per channel and Reporting API job.
create table pipeline.report_jobs (
  channel_id text collate "C" not null,
  job_id text not null,
  report_type_id text not null,
  created_at timestamptz not null,
  primary key (channel_id, job_id)
);

--: One row per channel, report type and Pacific day: the report that the day's rows came from.
create table pipeline.report_days (
  channel_id text collate "C" not null,
  report_type text not null,
  day date not null,
  report_id text not null,
  version integer not null,
  created_at timestamptz not null,
  loaded_at timestamptz not null,
  row_count bigint not null,
  primary key (channel_id, report_type, day)
);

create schema credentials;

create table credentials.grants (
  channel_id text collate "C" primary key,
  sealed text not null,
  scopes text[] not null,
  flow text not null check (flow in ('code', 'implicit')),
  content_owner text,
  granted_at timestamptz not null,
  expires_at timestamptz,
  dead_reason text
);

-- Which channel a refresh token from the environment is for, so that this costs one unit once.
create table credentials.environment_owners (
  token_hash text primary key,
  channel_id text collate "C" not null
);

create table credentials.analyst (
  role_name text primary key,
  sealed_password text not null
);
