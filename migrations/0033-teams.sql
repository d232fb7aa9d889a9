-- A default of now() is worked out once, so no table is rewritten. New rows get the time of the write itself, which cannot
-- be earlier than the moment from which other sessions see the writing transaction as open.
do $$
declare name text;
begin
  for name in
    select c.oid::regclass::text from pg_class as c
    where relkind = 'r' and relnamespace::regnamespace::text in ('youtube', 'analytics') and pg_has_role(relowner, 'usage')
  loop
    execute format('alter table %s add column if not exists loaded_at timestamptz not null default now()', name);
    execute format('alter table %s alter column loaded_at set default clock_timestamp()', name);
    execute format('comment on column %s.loaded_at is %L', name,
      'When the row was last written, by the clock of Postgres. Incremental readers go by it.');
  end loop;
end $$;

--: One row per key that was deleted from a table of youtube or analytics in the last 30 days.
create table pipeline.erasures (
  table_name text collate "C" not null,
  channel_id text collate "C" not null,
  key jsonb not null,
  erased_at timestamptz not null default clock_timestamp()
);
create index on pipeline.erasures (erased_at);

-- A copy that was last brought up to date before this cannot learn of every change since.
alter table pipeline.settings add column changes_kept_from timestamptz not null default now();

--: One row per label and channel that has it.
create table pipeline.channel_labels (
  -- The label in one letter case.
  label_key text collate "C" not null,
  channel_id text collate "C" not null,
  label text not null,
  primary key (label_key, channel_id)
);
create index on pipeline.channel_labels (channel_id);

--: One row per label and video that has it.
create table pipeline.video_labels (
  label_key text collate "C" not null,
  video_id text collate "C" not null,
  channel_id text collate "C" not null,
  label text not null,
  primary key (label_key, video_id)
);
create index on pipeline.video_labels (channel_id);

--: One row per label that a list gave to a channel which is still to be looked up.
create table pipeline.pending_labels (
  reference text not null,
  label text not null,
  primary key (reference, label)
);

--: One row per login that reads only the channels of some labels.
create table pipeline.readers (
  name text primary key,
  role_name text not null unique,
  label_keys text[] not null,
  added_at timestamptz not null default now(),
  -- When it last gained or lost a channel, whose rows are then neither changed nor erased.
  channels_changed_at timestamptz not null default clock_timestamp()
);
