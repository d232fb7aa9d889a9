alter table youtube.members
  add column source text not null default 'api' check (source in ('api', 'file')),
  add column exact_months double precision,
  add column last_event text,
  add column last_event_at timestamptz;
comment on column youtube.members.source is 'What last listed them: api, or file for an export of Studio.';
comment on column youtube.members.exact_months is 'Their months of membership in the last export that had them, with the fraction.';
comment on column youtube.members.last_event is 'What that export said they last did, in its own language, such as Joined.';
comment on column youtube.members.last_event_at is 'When they did it.';
comment on column youtube.members.member_since is 'When this spell began. For one who had changed level before an export first had them, it is an estimate.';
comment on column youtube.members.left_at is 'When a complete snapshot or export first lacked them. NULL for a current member.';
comment on column youtube.membership_levels.level_id is 'YouTube''s id of the level, which survives a rename. It begins with file: while only exports have named the level.';

--: One row per export of Studio's members that has been imported.
create table pipeline.member_imports (
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  as_of timestamptz not null,
  -- Of what the file says, and not of its bytes.
  digest text not null,
  members integer not null,
  primary key (channel_id, as_of)
);
