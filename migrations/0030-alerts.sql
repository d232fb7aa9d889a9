--: One row per address that alerts or heartbeats go to. The address itself is sealed, in the schema credentials.
create table pipeline.webhooks (
  webhook_id integer generated always as identity primary key,
  format text not null,
  host text not null,
  added_at timestamptz not null default now(),
  delivered_at timestamptz,
  failing_since timestamptz,
  failed_at timestamptz,
  last_error text,
  -- A worker waits until retry_at. Nobody sends before not_before, which the receiver has asked for.
  retry_at timestamptz,
  not_before timestamptz,
  -- For a heartbeat: the latest sync that it has been called for.
  beaten_for timestamptz
);

create table credentials.webhook_addresses (
  webhook_id integer primary key references pipeline.webhooks on delete cascade,
  sealed text not null
);

--: One row per webhook and cause of which it was lately told: when, and whether the cause keeps coming back.
create table pipeline.incidents (
  webhook_id integer not null references pipeline.webhooks on delete cascade,
  kind text not null,
  -- Empty for a kind that many channels can have from one cause.
  channel_id text collate "C" not null,
  -- The rows of reporting.problems that were announced and not yet called resolved.
  told jsonb not null,
  told_at timestamptz not null,
  clear_since timestamptz,
  is_flapping boolean not null,
  primary key (webhook_id, kind, channel_id)
);

--: One row per alert that is still to be delivered.
create table pipeline.alerts (
  alert_id integer generated always as identity primary key,
  webhook_id integer not null references pipeline.webhooks on delete cascade,
  event text not null check (event in ('opened', 'resolved')),
  problems jsonb not null
);
