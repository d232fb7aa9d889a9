--: One row per live broadcast of an owner's channel.
create table youtube.live_broadcasts (
  broadcast_id text collate "C" primary key, --: YouTube's id of the broadcast, which is also its video's id.
  channel_id text collate "C" not null, --: The channel.
  title text, --: The title.
  description text, --: The description.
  published_at timestamptz, --: When it was created.
  thumbnail_url text, --: The largest usual thumbnail.
  live_chat_id text, --: The id of its chat.
  scheduled_start_at timestamptz, --: When it was due to start. NULL if it was not scheduled.
  scheduled_end_at timestamptz, --: When it was due to end.
  started_at timestamptz, --: When it started.
  ended_at timestamptz, --: When it ended.
  life_cycle_status text, --: Such as ready, live or complete.
  privacy_status text, --: public, unlisted or private.
  recording_status text, --: Such as recording or recorded.
  made_for_kids boolean, --: Whether it is directed at children.
  stream_id text collate "C", --: The stream that feeds it.
  has_dvr boolean, --: Whether viewers can rewind.
  is_embeddable boolean, --: Whether other sites may embed it.
  starts_automatically boolean, --: Whether it starts when the stream does.
  stops_automatically boolean, --: Whether it stops when the stream does.
  records_from_start boolean, --: Whether it is recorded.
  captions_type text, --: How live captions are supplied.
  latency_preference text, --: normal, low or ultraLow.
  projection text, --: rectangular or 360.
  ads_status text, --: Whether mid-roll ads are on.
  has_scheduled_ads boolean, --: Whether ad breaks are inserted on a schedule.
  ads_strategy text, --: Whether viewers get ad breaks at the same time.
  ads_interval_seconds integer, --: Time between scheduled ad breaks.
  ads_paused_until text, --: Until when ad breaks are paused, as YouTube gives it.
  total_chat_count bigint, --: Chat messages so far. YouTube gives it only while live.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it was found to be gone. NULL while it is there.
);
create index on youtube.live_broadcasts (channel_id);

--: One row per video feed that an owner can stream to. Its key and ingestion addresses are never stored.
create table youtube.live_streams (
  stream_id text collate "C" primary key, --: YouTube's id of the stream. This is not the stream key.
  channel_id text collate "C" not null, --: The channel.
  title text, --: The title.
  description text, --: The description.
  published_at timestamptz, --: When it was created.
  ingestion_type text, --: The protocol, such as rtmp or hls.
  resolution text, --: Such as 1080p, or variable.
  frame_rate text, --: Such as 30fps, or variable.
  stream_status text, --: Such as ready, active or inactive.
  health_status text, --: good, ok, bad or noData.
  is_reusable boolean, --: Whether several broadcasts can use it.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it was found to be gone. NULL while it is there.
);

--: One row per caption track of a video.
create table youtube.caption_tracks (
  caption_id text collate "C" primary key, --: YouTube's id of the track.
  video_id text collate "C" not null, --: The video.
  channel_id text collate "C" not null, --: The video's channel.
  language text, --: The track's language, as a BCP 47 tag.
  name text, --: The track's name, often empty.
  track_kind text, --: standard, forced, or asr for automatic captions.
  audio_track_type text, --: The kind of audio that it goes with.
  is_closed_captions boolean, --: Whether it is meant for deaf and hard of hearing viewers.
  is_draft boolean, --: Whether it is unpublished.
  is_auto_synced boolean, --: Whether YouTube timed it.
  status text, --: serving, syncing or failed.
  updated_at timestamptz, --: When the track last changed at YouTube.
  text_updated_at timestamptz, --: The updated_at of the version whose cues are stored. NULL if none are.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it was found to be gone. NULL while it is there.
);
create index on youtube.caption_tracks (video_id);

--: One row per timed line of a downloaded caption track.
create table youtube.caption_cues (
  caption_id text collate "C" not null, --: The track.
  position integer not null, --: The cue's place in the track, from 0.
  video_id text collate "C" not null, --: The video.
  channel_id text collate "C" not null, --: The video's channel.
  start_millis bigint not null, --: When it appears, from the video's start.
  end_millis bigint not null, --: When it disappears.
  text text not null, --: The words.
  primary key (caption_id, position)
);

--: One row per message or event in a recorded live chat. Columns that do not apply to its type are NULL.
create table youtube.live_chat_messages (
  message_id text collate "C" primary key, --: YouTube's id of the message.
  video_id text collate "C" not null, --: The stream's video.
  channel_id text collate "C" not null, --: The channel that streamed.
  type text not null, --: Such as textMessageEvent or superChatEvent.
  published_at timestamptz not null, --: When it was sent.
  author_channel_id text collate "C", --: The author's channel.
  author_name text, --: The author's display name.
  is_owner boolean, --: Whether the author owns the channel.
  is_member boolean, --: Whether the author was a member.
  is_moderator boolean, --: Whether the author was a moderator.
  is_verified boolean, --: Whether the author is verified.
  text text, --: What the author wrote, or else how YouTube shows the event.
  amount_micros bigint, --: A Super Chat's or sticker's amount, in millionths of the currency.
  currency text, --: The buyer's currency, as an ISO 4217 code.
  amount_display text, --: The amount as YouTube shows it.
  tier integer, --: The price tier.
  sticker_id text, --: The sticker's id.
  sticker_alt_text text, --: What the sticker shows.
  member_level_name text, --: The level of a new, gifted or milestone membership.
  member_months integer, --: The months that a milestone marks.
  is_upgrade boolean, --: Whether a new membership is a move to a higher level.
  gifted_memberships integer, --: How many memberships were bought for others.
  gifter_channel_id text collate "C", --: Who bought a received membership.
  gifting_message_id text collate "C", --: The purchase that a received membership came from.
  gift_name text, --: The name of a gift bought with jewels.
  gift_jewels integer, --: The gift's price in jewels.
  gift_combo_count integer, --: The highest combo count seen for the gift.
  gift_duration_seconds double precision, --: How long the gift shows.
  banned_channel_id text collate "C", --: Who was banned.
  banned_name text, --: Their display name.
  ban_type text, --: permanent or temporary.
  ban_duration_seconds bigint, --: The length of a temporary ban.
  poll_question text, --: A poll's question.
  poll_status text, --: active or closed.
  poll_options text[], --: The poll's answers, in order.
  poll_tallies bigint[], --: Votes for each answer. YouTube gives them only to the owner.
  other_details jsonb, --: The details of a type that Tubewell does not know.
  changed_at timestamptz not null --: When this row was last written.
);
create index on youtube.live_chat_messages (video_id, published_at);
create index on youtube.live_chat_messages (channel_id);
create index on youtube.live_chat_messages (channel_id, published_at) where amount_micros is not null;

--: One row per sample of a live stream's audience.
create table youtube.live_viewer_samples (
  video_id text collate "C" not null, --: The stream's video.
  channel_id text collate "C" not null, --: The channel that streamed.
  observed_at timestamptz not null, --: When the sample was taken.
  concurrent_viewers bigint not null, --: People watching.
  primary key (video_id, observed_at)
);
