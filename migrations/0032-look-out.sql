--: One row per round of the look-out. At most one waits, and at most one is running or paused.
create table pipeline.rounds (
  round_id integer generated always as identity primary key,
  status text not null default 'waiting' check (status in ('waiting', 'running', 'paused', 'done', 'failed')),
  started_at timestamptz,
  finished_at timestamptz,
  resume_at timestamptz,
  -- The followed videos and playlists are still to be read.
  wants_followed boolean not null default false,
  -- NULL until the statistics calls are planned. They are planned again by channel if Google refuses mixed ones.
  packing text check (packing in ('mixed', 'by_channel')),
  -- Videos that were not counted that day, and for which the statistics bucket had no room.
  videos_left_out integer not null default 0,
  units integer not null default 0,
  statistics_calls integer not null default 0,
  error text,
  error_reason text,
  needs_setup boolean not null default false
);
create unique index on pipeline.rounds ((status = 'waiting')) where finished_at is null;

--: One row per channel of a round that has not ended.
create table pipeline.round_channels (
  round_id integer not null references pipeline.rounds on delete cascade,
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  -- Whether YouTube gave the channel. NULL until it was asked.
  was_found boolean,
  -- It has a video that has gone a week without being counted, and for which there was no room.
  is_behind boolean not null default false,
  -- Everything was read for it, and its sync was asked for if it needs one.
  is_done boolean not null default false,
  -- Its videos that dropped out of the statistics, or came back.
  suspects text[] not null default '{}',
  primary key (channel_id, round_id)
);

--: One row per statistics call that a round has still to make, and channel that has videos in it.
create table pipeline.round_videos (
  round_id integer not null references pipeline.rounds on delete cascade,
  call integer not null,
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  video_ids text[] not null,
  -- It is half of a call that failed, and waits behind the others.
  has_failed boolean not null default false,
  primary key (round_id, call, channel_id)
);
create index on pipeline.round_videos (channel_id);

--: One row per playlist whose videos are followed.
create table pipeline.followed_playlists (
  playlist_id text collate "C" primary key,
  -- Its owner and its title are NULL while YouTube does not give it.
  channel_id text collate "C",
  title text,
  wants_comments boolean not null,
  added_at timestamptz not null,
  asked_at timestamptz,
  item_count integer,
  -- Its length when its items were last listed, and when that was.
  listed_count integer,
  listed_at timestamptz,
  -- Where a listing that is under way goes on, and how many pages it has had.
  page_token text,
  pages integer not null default 0
);

--: One row per video that is followed singly, and playlist that brought it in.
create table pipeline.followed_videos (
  video_id text collate "C" not null,
  -- Empty for a video that was named itself.
  playlist_id text collate "C" not null,
  -- NULL until YouTube has given the video.
  channel_id text collate "C",
  wants_comments boolean not null,
  -- It was removed by name, and this row keeps its playlist from bringing it in again.
  is_dropped boolean not null default false,
  added_at timestamptz not null,
  asked_at timestamptz,
  primary key (video_id, playlist_id)
);
create index on pipeline.followed_videos (channel_id);

alter table pipeline.channels
  -- Resources that are left out for good.
  add column skipped text[] not null default '{}',
  -- Only its followed videos are kept.
  add column is_partial boolean not null default false,
  add column was_partial boolean not null default false;

alter table pipeline.resources
  -- The start of the latest round that found no sign of a change.
  add column checked_at timestamptz,
  -- For videos: the channel's count of them when they were last synced.
  add column seen_count bigint,
  -- When the look-out last asked for the sweep, and whether retention was then only days away.
  add column sweep_asked_at timestamptz,
  add column is_sweep_overdue boolean not null default false;
update pipeline.resources as r set seen_count = c.video_count
from youtube.channels as c
where c.channel_id = r.channel_id and r.resource = 'videos' and r.synced_at >= r.started_at;

alter table pipeline.schedules
  -- The look-out serves it, with all others that have the same times.
  add column is_changed_only boolean not null default false,
  drop constraint schedules_kind_check,
  add constraint schedules_kind_check check (kind in ('sync', 'backfill', 'retention', 'videos'));

-- When the latest calls were sent, or are to be. Only the statistics bucket has them.
alter table pipeline.quota_ledger add column turns timestamptz[] not null default '{}';

alter table youtube.videos add column aspect_ratio double precision;
comment on column youtube.videos.aspect_ratio is 'Its width over its height: 1.778 for 16:9, and 0.563 for an upright video. NULL if YouTube does not give its shape.';
