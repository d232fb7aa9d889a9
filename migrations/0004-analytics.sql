-- The tables that views read. The loader creates those of other report types, and adds columns as reports bring them.
create schema analytics;

--: One row per line of the channel_basic report: a Pacific day, video, country and kind of viewer.
create table analytics.channel_basic (
  date date not null, channel_id text collate "C" not null, video_id text collate "C",
  live_or_on_demand text collate "C", subscribed_status text collate "C", country_code text collate "C",
  views bigint, engaged_views bigint, watch_time_minutes numeric,
  average_view_duration_seconds numeric, average_view_duration_percentage numeric,
  comments bigint, likes bigint, dislikes bigint, shares bigint, subscribers_gained bigint, subscribers_lost bigint
);
create index on analytics.channel_basic (channel_id, date);

--: One row per line of the channel_traffic_source report.
create table analytics.channel_traffic_source (
  date date not null, channel_id text collate "C" not null, video_id text collate "C",
  live_or_on_demand text collate "C", subscribed_status text collate "C", country_code text collate "C",
  traffic_source_type text, traffic_source_detail text,
  views bigint, engaged_views bigint, watch_time_minutes numeric,
  average_view_duration_seconds numeric, average_view_duration_percentage numeric
);
create index on analytics.channel_traffic_source (channel_id, date);

--: One row per line of the channel_device_os report.
create table analytics.channel_device_os (
  date date not null, channel_id text collate "C" not null, video_id text collate "C",
  live_or_on_demand text collate "C", subscribed_status text collate "C", country_code text collate "C",
  device_type text, operating_system text,
  views bigint, engaged_views bigint, watch_time_minutes numeric,
  average_view_duration_seconds numeric, average_view_duration_percentage numeric
);
create index on analytics.channel_device_os (channel_id, date);

--: One row per line of the channel_demographics report. views_percentage is a share, so it must not be summed.
create table analytics.channel_demographics (
  date date not null, channel_id text collate "C" not null, video_id text collate "C",
  live_or_on_demand text collate "C", subscribed_status text collate "C", country_code text collate "C",
  age_group text, gender text,
  views_percentage numeric
);
create index on analytics.channel_demographics (channel_id, date);

--: One row per line of the channel_reach_basic report: a Pacific day and video.
create table analytics.channel_reach_basic (
  date date not null, channel_id text collate "C" not null, video_id text collate "C",
  video_thumbnail_impressions bigint, video_thumbnail_impressions_ctr numeric
);
create index on analytics.channel_reach_basic (channel_id, date);

--: One row per code that a report uses for a traffic source or a device.
create table analytics.code_names (
  dimension text not null,
  code text not null,
  name text not null,
  primary key (dimension, code)
);

insert into analytics.code_names
select 'traffic_source_type', * from (values
  ('0', 'Direct or unknown'), ('1', 'YouTube advertising'), ('3', 'Browse features'), ('4', 'Channel pages'),
  ('5', 'YouTube search'), ('7', 'Suggested videos'), ('8', 'Other YouTube features'), ('9', 'External'),
  ('11', 'Cards and annotations'), ('14', 'Playlists'), ('17', 'Notifications'), ('18', 'Playlist pages'),
  ('19', 'Claimed content'), ('20', 'End screens'), ('23', 'Stories'), ('24', 'Shorts'), ('25', 'Product pages'),
  ('26', 'Hashtag pages'), ('27', 'Sound pages'), ('28', 'Live redirect'), ('29', 'Podcasts'), ('30', 'Remixed video'),
  ('31', 'Vertical live feed'), ('32', 'Related video')
) as sources
union all
select 'device_type', * from (values
  ('100', 'Unknown'), ('101', 'Computer'), ('102', 'TV'), ('103', 'Game console'), ('104', 'Mobile phone'), ('105', 'Tablet')
) as devices;
