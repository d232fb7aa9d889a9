--: One row per channel, Pacific day and kind of device, from the Analytics API.
create table analytics.device_days (
  channel_id text collate "C" not null, --: The channel.
  day date not null, --: The day in Pacific time.
  device_type text not null, --: YouTube's word for it, such as MOBILE or TV.
  views bigint, --: Views.
  engaged_views bigint, --: Views by the definition from before YouTube changed it.
  watch_time_minutes numeric, --: Minutes watched.
  primary key (channel_id, day, device_type)
);

--: One row per channel, Pacific day and kind of page or app that played its videos, from the Analytics API.
create table analytics.playback_location_days (
  channel_id text collate "C" not null, --: The channel.
  day date not null, --: The day in Pacific time.
  location_type text not null, --: YouTube's word for it, such as WATCH or EMBEDDED.
  views bigint, --: Views.
  engaged_views bigint, --: Views by the definition from before YouTube changed it.
  watch_time_minutes numeric, --: Minutes watched.
  primary key (channel_id, day, location_type)
);

--: One row per channel, Pacific day and whether the viewers were its subscribers, from the Analytics API.
create table analytics.subscribed_status_days (
  channel_id text collate "C" not null, --: The channel.
  day date not null, --: The day in Pacific time.
  subscribed_status text not null, --: SUBSCRIBED or UNSUBSCRIBED, as they were when they watched.
  views bigint, --: Views.
  engaged_views bigint, --: Views by the definition from before YouTube changed it.
  watch_time_minutes numeric, --: Minutes watched.
  primary key (channel_id, day, subscribed_status)
);

--: One row per channel, Pacific day and type of advertisement, from the Analytics API. It needs a grant for revenue.
create table analytics.ad_type_days (
  channel_id text collate "C" not null, --: The channel.
  day date not null, --: The day in Pacific time.
  ad_type text not null, --: YouTube's word for it, such as auctionTrueviewInstream.
  gross_revenue numeric, --: What advertisers paid, in US dollars, before YouTube's share.
  ad_impressions bigint, --: Times that such an advertisement was shown.
  primary key (channel_id, day, ad_type)
);

--: One row per channel, month, age group and gender, from the Analytics API. YouTube withholds small audiences.
create table analytics.audience_months (
  channel_id text collate "C" not null, --: The channel.
  month date not null, --: The month's first day.
  age_group text not null, --: YouTube's word for it, such as age25-34 or age65-.
  gender text not null, --: female, male or user_specified.
  viewer_percentage numeric, --: The group's part of the month's signed-in viewers, from 0 to 100. Do not add up different months.
  primary key (channel_id, month, age_group, gender)
);

--: One row per channel, month and suggesting video or outside site that has been among the month's top 25 of its kind.
create table analytics.referrer_months (
  channel_id text collate "C" not null, --: The channel.
  month date not null, --: The month's first day.
  traffic_source text not null, --: RELATED_VIDEO for a video that suggested the channel's, or EXT_URL for an outside site or app.
  referrer text not null, --: The video's id, or the name of the site or app.
  views bigint, --: Views that it brought in the month, as of when it was last among the top 25.
  primary key (channel_id, month, traffic_source, referrer)
);

--: One row per channel, month and service on which its videos were shared, from the Analytics API.
create table analytics.sharing_months (
  channel_id text collate "C" not null, --: The channel.
  month date not null, --: The month's first day.
  sharing_service text not null, --: YouTube's word for it, such as WHATS_APP or COPY_PASTE.
  shares bigint, --: Shares made with YouTube's button.
  primary key (channel_id, month, sharing_service)
);

--: One row per month and playlist that has been among its channel's top 200 in that month, from the Analytics API.
create table analytics.playlist_months (
  channel_id text collate "C" not null, --: The channel.
  month date not null, --: The month's first day.
  playlist_id text collate "C" not null, --: The playlist.
  playlist_views bigint, --: Views of videos that were played within the playlist.
  playlist_watch_time_minutes numeric, --: Minutes watched within it.
  playlist_starts bigint, --: Times that it was started. YouTube counts only its website.
  playlist_saves bigint, --: Times that it was saved, less those taken back.
  primary key (channel_id, month, playlist_id)
);

--: One row per past stream and minute of it, from the Analytics API.
create table analytics.stream_minutes (
  channel_id text collate "C" not null, --: The channel that streamed.
  video_id text collate "C" not null, --: The stream's video.
  minute integer not null, --: Minutes since the stream began.
  average_concurrent_viewers numeric, --: How many were watching, on average over that minute.
  peak_concurrent_viewers bigint, --: The most who were watching at once in that minute.
  primary key (video_id, minute)
);
create index on analytics.stream_minutes (channel_id);

--: One row per channel and report of the Analytics API that Google answers only in part.
create table pipeline.analytics_fallbacks (
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  report text not null,
  -- The columns that are left out of its queries. With month among them, each month is a query of its own.
  refused text[] not null,
  refused_at timestamptz not null,
  primary key (channel_id, report)
);

insert into analytics.code_names
select 'device_type', * from (values
  ('UNKNOWN_PLATFORM', 'Unknown'), ('DESKTOP', 'Computer'), ('TV', 'TV'), ('GAME_CONSOLE', 'Game console'),
  ('MOBILE', 'Mobile phone'), ('TABLET', 'Tablet'), ('AUTOMOTIVE', 'Car'), ('WEARABLE', 'Wearable')
) as devices
union all
select 'location_type', * from (values
  ('WATCH', 'Watch page'), ('EMBEDDED', 'Embedded players'), ('CHANNEL', 'Channel pages'), ('BROWSE', 'Browse features'),
  ('SEARCH', 'Search results'), ('SHORTS_FEED', 'Shorts feed'), ('EXTERNAL_APP', 'Other apps'), ('MOBILE', 'Old mobile apps'),
  ('YT_OTHER', 'Other YouTube pages')
) as locations
union all
select 'ad_type', * from (values
  ('auctionTrueviewInstream', 'Skippable video (auction)'), ('auctionInstream', 'Non-skippable video (auction)'),
  ('auctionBumperInstream', 'Bumper (auction)'), ('auctionDisplay', 'Display (auction)'),
  ('reservedInstreamSelect', 'Skippable video (reserved)'), ('reservedInstream', 'Non-skippable video (reserved)'),
  ('reservedBumperInstream', 'Bumper (reserved)'), ('reservedDisplay', 'Display (reserved)'), ('unknown', 'Unknown')
) as ads;

alter table youtube.video_versions add column previous_observed_at timestamptz;
comment on column youtube.video_versions.previous_observed_at is
  'When the version before this one was last seen, so the change came between the two times. NULL where that is not known.';

-- Queries began in 2005, and Google can answer with a row of zeros for each day before a channel or video existed.
delete from analytics.channel_days as d
using youtube.channels as c
where c.channel_id = d.channel_id and d.day < (c.published_at at time zone 'America/Los_Angeles')::date
  and (0 <> any (array[d.views, d.watch_time_minutes, d.likes, d.dislikes, d.comments, d.shares, d.subscribers_gained,
    d.subscribers_lost, d.estimated_revenue])) is not true;
delete from analytics.video_days as d
using youtube.videos as v
where v.video_id = d.video_id and d.day < (v.published_at at time zone 'America/Los_Angeles')::date
  and (0 <> any (array[d.views, d.watch_time_minutes, d.likes, d.dislikes, d.comments, d.shares, d.subscribers_gained,
    d.subscribers_lost, d.estimated_revenue])) is not true;
delete from analytics.traffic_source_days as d
where views = 0 and watch_time_minutes = 0 and day < (select min(day) from analytics.channel_days as c where c.channel_id = d.channel_id);
delete from analytics.country_months as d
where views = 0 and watch_time_minutes = 0
  and month + interval '1 month' <= (select min(day) from analytics.channel_days as c where c.channel_id = d.channel_id);

-- These may hold rows that Google has since revised to nothing, so the next sync reads them from the first day.
delete from pipeline.analytics_reads where report in ('traffic_source_days', 'country_months');
