--: One row per channel and Pacific day, from the Analytics API. It counts deleted videos too. An idle day may have no row.
create table analytics.channel_days (
  channel_id text collate "C" not null, --: The channel.
  day date not null, --: The day in Pacific time.
  views bigint, --: Views.
  engaged_views bigint, --: Views by the definition from before YouTube changed it.
  watch_time_minutes numeric, --: Minutes watched.
  average_view_duration_seconds numeric, --: The average length of a view.
  average_view_percentage numeric, --: The average part of the video that was watched, from 0 to 100 or more.
  likes bigint, --: Likes given, less those taken back.
  dislikes bigint, --: Dislikes given, less those taken back.
  comments bigint, --: Comments written.
  shares bigint, --: Shares.
  subscribers_gained bigint, --: New subscribers.
  subscribers_lost bigint, --: People who unsubscribed.
  estimated_revenue numeric, --: The owner's net revenue, in US dollars. NULL where it may not be read.
  estimated_ad_revenue numeric, --: The part of it that came from advertising.
  estimated_premium_revenue numeric, --: The part of it that came from YouTube Premium.
  primary key (channel_id, day)
);

--: One row per video and Pacific day, from the Analytics API. An idle day may have no row.
create table analytics.video_days (
  channel_id text collate "C" not null, --: The video's channel.
  video_id text collate "C" not null, --: The video.
  day date not null, --: The day in Pacific time.
  views bigint, --: Views.
  engaged_views bigint, --: Views by the definition from before YouTube changed it.
  watch_time_minutes numeric, --: Minutes watched.
  average_view_duration_seconds numeric, --: The average length of a view.
  average_view_percentage numeric, --: The average part of the video that was watched, from 0 to 100 or more.
  likes bigint, --: Likes given, less those taken back.
  dislikes bigint, --: Dislikes given, less those taken back.
  comments bigint, --: Comments written.
  shares bigint, --: Shares.
  subscribers_gained bigint, --: New subscribers from the video's watch page.
  subscribers_lost bigint, --: People who unsubscribed from the video's watch page.
  estimated_revenue numeric, --: The owner's net revenue, in US dollars. NULL where it may not be read.
  estimated_ad_revenue numeric, --: The part of it that came from advertising.
  estimated_premium_revenue numeric, --: The part of it that came from YouTube Premium.
  primary key (video_id, day)
);
create index on analytics.video_days (channel_id, day);

--: One row per video and hundredth of its length, over the video's whole life. One with few views has none.
create table analytics.audience_retention (
  channel_id text collate "C" not null, --: The video's channel.
  video_id text collate "C" not null, --: The video.
  elapsed_ratio numeric not null, --: The place in the video, from 0.01 to 1.
  audience_watch_ratio numeric, --: How often that place was watched for each view. It passes 1 where viewers rewind.
  relative_retention numeric, --: Its rank among all YouTube's videos of a like length, from 0 to 1. The middle is 0.5.
  primary key (video_id, elapsed_ratio)
);
create index on analytics.audience_retention (channel_id);

--: One row per video whose kind the Analytics API has told.
create table analytics.video_types (
  channel_id text collate "C" not null, --: The video's channel.
  video_id text collate "C" primary key, --: The video.
  content_type text not null --: What most of its views were counted as: shorts, video_on_demand or live_stream.
);
create index on analytics.video_types (channel_id);

--: One row per channel, period and term that has been among its top 25 on YouTube's search. Periods never overlap.
create table analytics.search_terms (
  channel_id text collate "C" not null, --: The channel.
  period_start date not null, --: The first day of a month, or of a year if that had ended when the channel was first read.
  period_end date not null, --: The period's last day, which may still lie ahead.
  term text not null, --: What was searched for.
  views bigint, --: Views that it brought in the period, as of when it was last among the top 25.
  primary key (channel_id, period_start, term)
);

--: One row per channel, Pacific day and way in which viewers found its videos, from the Analytics API.
create table analytics.traffic_source_days (
  channel_id text collate "C" not null, --: The channel.
  day date not null, --: The day in Pacific time.
  source_type text not null, --: YouTube's word for it, such as YT_SEARCH.
  views bigint, --: Views.
  engaged_views bigint, --: Views by the definition from before YouTube changed it.
  watch_time_minutes numeric, --: Minutes watched.
  primary key (channel_id, day, source_type)
);

--: One row per channel, month and country, from the Analytics API. YouTube withholds countries with few views.
create table analytics.country_months (
  channel_id text collate "C" not null, --: The channel.
  month date not null, --: The month's first day.
  country_code text collate "C" not null, --: As in ISO 3166-1. ZZ is unknown.
  views bigint, --: Views.
  engaged_views bigint, --: Views by the definition from before YouTube changed it.
  watch_time_minutes numeric, --: Minutes watched.
  primary key (channel_id, month, country_code)
);

--: One row per report of the Analytics API and its subject, a video or a period, with how it was last read.
create table pipeline.analytics_reads (
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  report text not null,
  -- Empty for a report of the whole channel and all time.
  subject text collate "C" not null,
  read_at timestamptz not null,
  outcome text not null check (outcome in ('read', 'empty', 'refused')),
  -- The last day that a reply with rows has covered.
  read_until date,
  -- Google's reason, and how many readings in a row it has refused.
  reason text,
  refusals integer not null,
  primary key (channel_id, report, subject)
);

alter table pipeline.resources add column notice text;

insert into analytics.code_names
select 'source_type', * from (values
  ('NO_LINK_OTHER', 'Direct or unknown'), ('NO_LINK_EMBEDDED', 'Embedded players'), ('ADVERTISING', 'YouTube advertising'),
  ('PROMOTED', 'YouTube promotions'), ('SUBSCRIBER', 'Browse features'), ('YT_CHANNEL', 'Channel pages'),
  ('YT_SEARCH', 'YouTube search'), ('RELATED_VIDEO', 'Suggested videos'), ('YT_OTHER_PAGE', 'Other YouTube features'),
  ('EXT_URL', 'External'), ('ANNOTATION', 'Cards and annotations'), ('INFO_CARD', 'Cards and annotations'),
  ('PLAYLIST', 'Playlists'), ('NOTIFICATION', 'Notifications'), ('YT_PLAYLIST_PAGE', 'Playlist pages'),
  ('CAMPAIGN_CARD', 'Claimed content'), ('END_SCREEN', 'End screens'), ('SHORTS', 'Shorts'),
  ('PRODUCT_PAGE', 'Product pages'), ('HASHTAGS', 'Hashtag pages'), ('SOUND_PAGE', 'Sound pages'),
  ('LIVE_REDIRECT', 'Live redirect'), ('VIDEO_REMIXES', 'Remixed video'), ('IMMERSIVE_LIVE', 'Vertical live feed'),
  ('SHORTS_CONTENT_LINKS', 'Related video')
) as sources;
