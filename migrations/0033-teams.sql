-- A default of now() is worked out once, so no table is rewritten. New rows get the time of the write itself, which cannot
-- be earlier than the moment from which other sessions see the writing transaction as open.
do $$
declare name text;
begin
  for name in
    -- Users may have tables of their own in these schemas, and a report's table exists only once it has been loaded.
    select listed from unnest('{
      youtube.channels, youtube.channel_versions, youtube.channel_statistics, youtube.videos, youtube.video_versions,
      youtube.video_statistics, youtube.comments, youtube.channel_sections, youtube.playlists, youtube.playlist_items,
      youtube.members, youtube.member_levels, youtube.membership_levels, youtube.super_chat_events, youtube.live_broadcasts,
      youtube.live_streams, youtube.caption_tracks, youtube.caption_cues, analytics.channel_basic,
      analytics.channel_traffic_source, analytics.channel_device_os, analytics.channel_demographics, analytics.channel_reach_basic,
      analytics.channel_reach_combined, analytics.channel_combined, analytics.channel_playback_location,
      analytics.channel_province, analytics.channel_subtitles, analytics.channel_sharing_service, analytics.channel_cards,
      analytics.channel_end_screens, analytics.channel_annotations, analytics.playlist_basic, analytics.playlist_combined,
      analytics.playlist_traffic_source, analytics.playlist_playback_location, analytics.playlist_device_os,
      analytics.playlist_province, youtube.held_comments, analytics.channel_days, analytics.video_days, analytics.video_types,
      analytics.audience_retention, analytics.search_terms, analytics.traffic_source_days, analytics.country_months,
      analytics.device_days, analytics.playback_location_days, analytics.subscribed_status_days, analytics.ad_type_days,
      analytics.audience_months, analytics.referrer_months, analytics.sharing_months, analytics.playlist_months,
      analytics.stream_minutes, youtube.live_chat_messages, youtube.live_viewer_samples, analytics.code_names
    }'::text[]) as listed where to_regclass(listed) is not null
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
  label_key text collate "C" not null,
  label text not null,
  primary key (reference, label_key)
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
