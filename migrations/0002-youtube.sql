create schema youtube;

--: One row per channel, as last read.
create table youtube.channels (
  channel_id text collate "C" primary key, --: YouTube's id of the channel.
  title text not null, --: The channel's name.
  handle text, --: The handle, usually with its @.
  description text, --: The About text.
  published_at timestamptz, --: When the channel was created.
  country text, --: The country that the channel gives, as an ISO 3166 code.
  default_language text, --: The language of the title and description.
  thumbnail_url text, --: The profile picture.
  banner_url text, --: The banner image.
  keywords text, --: The channel's keywords, as one string.
  trailer_video_id text collate "C", --: The video shown to visitors who have not subscribed.
  topics text[], --: Wikipedia addresses of the channel's topics.
  privacy_status text, --: public, unlisted or private.
  made_for_kids boolean, --: Whether the channel is directed at children.
  uploads_playlist_id text collate "C", --: The playlist that holds the channel's uploads.
  subscriber_count bigint, --: Subscribers, rounded down by YouTube to three significant digits. NULL when hidden.
  view_count bigint, --: Views of all the channel's videos.
  video_count bigint, --: Public videos, as YouTube counts them.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When the channel was found to be gone. NULL while it exists.
);

--: One row per video, as last read.
create table youtube.videos (
  video_id text collate "C" primary key, --: YouTube's id of the video.
  channel_id text collate "C" not null, --: The channel that uploaded it.
  title text not null, --: The title.
  description text, --: The description.
  published_at timestamptz not null, --: When it was published.
  duration_seconds bigint, --: Its length. NULL while unknown, as for live and upcoming streams.
  view_count bigint, --: Latest views. NULL when hidden.
  like_count bigint, --: Latest likes. NULL when hidden.
  comment_count bigint, --: Latest comments and replies by YouTube's count, which includes some that it does not list. NULL when comments are off.
  thumbnail_url text, --: The largest usual thumbnail.
  tags text[], --: The uploader's tags.
  topics text[], --: Wikipedia addresses of its topics.
  category_id text, --: YouTube's category code.
  default_language text, --: The language of the title and description.
  audio_language text, --: The language of the default audio track.
  definition text, --: hd or sd.
  dimension text, --: 2d or 3d.
  projection text, --: rectangular or 360.
  has_captions boolean, --: Whether YouTube says that it has captions.
  is_licensed_content boolean, --: Whether a content partner has claimed it.
  is_age_restricted boolean, --: Whether YouTube restricts it by age.
  allowed_regions text[], --: The only countries where it plays, if limited.
  blocked_regions text[], --: Countries where it does not play.
  privacy_status text, --: public, unlisted or private.
  upload_status text, --: Such as processed or rejected.
  rejection_reason text, --: Why YouTube rejected it, if it did.
  license text, --: youtube or creativeCommon.
  is_embeddable boolean, --: Whether other sites may embed it.
  made_for_kids boolean, --: Whether it is directed at children.
  has_synthetic_media boolean, --: Whether the uploader declared altered or synthetic content.
  has_paid_placement boolean, --: Whether the uploader declared a paid promotion.
  recorded_on date, --: The recording date that the uploader gave.
  recording_location text, --: The place that the uploader gave.
  live_status text, --: none, upcoming or live.
  scheduled_start_at timestamptz, --: When the stream or premiere was due to start.
  live_started_at timestamptz, --: When the stream or premiere started.
  live_ended_at timestamptz, --: When the stream or premiere ended.
  live_chat_id text, --: The id of its chat, while that is open.
  concurrent_viewers bigint, --: Viewers when it was last read, while live.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it was found to be deleted or private, which look alike. NULL while it is there.
);
create index on youtube.videos (channel_id, published_at);

--: One row per comment or reply.
create table youtube.comments (
  comment_id text collate "C" primary key, --: YouTube's id of the comment.
  channel_id text collate "C" not null, --: The channel whose video was commented on.
  video_id text collate "C", --: The video. NULL for old comments on the channel itself.
  parent_id text collate "C", --: The top-level comment that this replies to. NULL at top level.
  author_channel_id text collate "C", --: The author's channel, if YouTube gives it.
  author_name text, --: The author's display name.
  author_image_url text, --: The author's profile picture.
  text text not null, --: The comment, as plain text.
  like_count bigint, --: Likes when it was last read.
  reply_count bigint, --: Replies by YouTube's count. NULL on a reply.
  published_at timestamptz not null, --: When it was posted.
  edited_at timestamptz, --: When it was last edited. NULL if never.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it, or its video, was found to be gone. NULL while it is there.
);
-- Those that only analysis needs are built after a first load: see warehouse/analysis-indexes.ts.
create index on youtube.comments (video_id);
create index on youtube.comments (parent_id) where parent_id is not null;

--: One row per shelf on a channel's page.
create table youtube.channel_sections (
  section_id text collate "C" primary key, --: YouTube's id of the section.
  channel_id text collate "C" not null, --: The channel whose page it is on.
  type text, --: Such as singlePlaylist or recentUploads.
  title text, --: The heading, for types that have their own.
  position integer, --: Its place on the page, from 0.
  playlist_ids text[], --: The playlists that it features.
  featured_channel_ids text[], --: The channels that it features.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it was found to be gone. NULL while it is there.
);
create index on youtube.channel_sections (channel_id);

--: One row per playlist that a channel made.
create table youtube.playlists (
  playlist_id text collate "C" primary key, --: YouTube's id of the playlist.
  channel_id text collate "C" not null, --: The channel that made it.
  title text not null, --: The title.
  description text, --: The description.
  published_at timestamptz, --: When it was created.
  thumbnail_url text, --: The largest usual thumbnail.
  privacy_status text, --: public, unlisted or private.
  podcast_status text, --: enabled when it is a podcast.
  item_count integer, --: Items, as YouTube counts them.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it was found to be gone. NULL while it is there.
);
create index on youtube.playlists (channel_id);

--: One row per entry in a playlist. A video can be in one playlist twice.
create table youtube.playlist_items (
  playlist_item_id text collate "C" primary key, --: YouTube's id of the entry.
  playlist_id text collate "C" not null, --: The playlist.
  channel_id text collate "C" not null, --: The channel that made the playlist.
  video_id text collate "C", --: The video, which may be another channel's.
  position integer, --: Its place in the playlist, from 0.
  title text, --: The video's title, or a placeholder such as "Private video".
  added_at timestamptz, --: When it was added to the playlist.
  video_published_at timestamptz, --: When the video was published. NULL for a placeholder.
  video_owner_channel_id text collate "C", --: The channel that uploaded the video.
  privacy_status text, --: The video's privacy.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it was found to be gone. NULL while it is there.
);
create index on youtube.playlist_items (playlist_id);
create index on youtube.playlist_items (channel_id);

--: One row per membership level that a channel offers.
create table youtube.membership_levels (
  level_id text collate "C" primary key, --: YouTube's id of the level, which survives a rename.
  channel_id text collate "C" not null, --: The channel that offers it.
  name text, --: The level's name.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it was found to be gone. NULL while it is offered.
);

--: One row per spell of membership. Someone who leaves and rejoins has two.
create table youtube.members (
  spell_id text collate "C" primary key, --: Tubewell's id of the spell, since YouTube gives none.
  channel_id text collate "C" not null, --: The channel that was joined.
  member_channel_id text collate "C", --: The member's channel. NULL when their profile is unavailable.
  member_name text, --: The member's display name.
  member_image_url text, --: The member's profile picture.
  level_id text collate "C", --: The highest level that they have.
  level_name text, --: That level's name.
  accessible_level_ids text[], --: Every level that they have access to.
  member_since timestamptz, --: When this spell began.
  level_since timestamptz, --: Since when they have had this level.
  total_months integer, --: Completed months of membership, earlier spells included.
  changed_at timestamptz not null, --: When this row was last written.
  left_at timestamptz --: When a complete snapshot first lacked them. NULL for a current member.
);
create index on youtube.members (channel_id, member_channel_id);

--: One row per level that a spell of membership was seen at.
create table youtube.member_levels (
  spell_id text collate "C" not null, --: The spell, as in youtube.members.
  channel_id text collate "C" not null, --: The channel that was joined.
  observed_at timestamptz not null, --: When this level was first seen.
  level_id text collate "C", --: The level.
  primary key (spell_id, observed_at)
);

--: One row per Super Chat or Super Sticker in the owner's feed.
create table youtube.super_chat_events (
  event_id text collate "C" primary key, --: YouTube's id of the event.
  channel_id text collate "C" not null, --: The channel that received it.
  supporter_channel_id text collate "C", --: The buyer's channel.
  supporter_name text, --: The buyer's display name.
  amount_micros bigint not null, --: The amount, in millionths of the currency.
  currency text not null, --: The buyer's currency, as an ISO 4217 code.
  amount_display text, --: The amount as YouTube shows it.
  tier integer, --: The price tier.
  text text, --: The buyer's message.
  is_sticker boolean not null, --: True for a Super Sticker.
  sticker_id text, --: The sticker's id.
  sticker_alt_text text, --: What the sticker shows.
  created_at timestamptz not null, --: When it was bought.
  changed_at timestamptz not null --: When this row was last written.
);
create index on youtube.super_chat_events (channel_id, created_at);

--: One row per change in a video's counts. They held from observed_at until the next row's previous_observed_at,
--: or for the latest row until pipeline.video_checks.counted_at. Between those spans they were not observed.
create table youtube.video_statistics (
  video_id text collate "C" not null, --: The video.
  channel_id text collate "C" not null, --: Its channel.
  observed_at timestamptz not null, --: When these counts were first seen.
  previous_observed_at timestamptz, --: When the counts before these were last seen.
  view_count bigint, --: Views. NULL when hidden.
  like_count bigint, --: Likes. NULL when hidden.
  comment_count bigint, --: Comments and replies. NULL when comments are off.
  primary key (video_id, observed_at)
);
create index on youtube.video_statistics (channel_id);

--: One row per change in a channel's counts. They held from observed_at until the next row's previous_observed_at,
--: or for the latest row until pipeline.channels.counted_at. Between those spans they were not observed.
create table youtube.channel_statistics (
  channel_id text collate "C" not null, --: The channel.
  observed_at timestamptz not null, --: When these counts were first seen.
  previous_observed_at timestamptz, --: When the counts before these were last seen.
  subscriber_count bigint, --: Subscribers, rounded down to three significant digits. NULL when hidden.
  view_count bigint, --: Views of all its videos.
  video_count bigint, --: Public videos.
  primary key (channel_id, observed_at)
);

--: One row per title, description and thumbnail that a video was seen with.
create table youtube.video_versions (
  video_id text collate "C" not null, --: The video.
  channel_id text collate "C" not null, --: Its channel.
  observed_at timestamptz not null, --: When this version was first seen.
  title text not null, --: The title.
  description text, --: The description.
  thumbnail_url text, --: The thumbnail's address. A new image at the same address cannot be seen.
  primary key (video_id, observed_at)
);
create index on youtube.video_versions (channel_id);

--: One row per name, description and picture that a channel was seen with.
create table youtube.channel_versions (
  channel_id text collate "C" not null, --: The channel.
  observed_at timestamptz not null, --: When this version was first seen.
  title text not null, --: The name.
  handle text, --: The handle.
  description text, --: The About text.
  thumbnail_url text, --: The profile picture's address.
  primary key (channel_id, observed_at)
);
