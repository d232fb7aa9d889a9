alter table credentials.environment_owners add column expires_at timestamptz;

-- A link that was sent to an owner. Only a hash of its state is kept, and what is needed to redeem its answer is sealed.
create table credentials.invitations (
  state_hash text primary key,
  -- Whom it is for, as the operator named them.
  invitee text not null,
  channel_id text collate "C",
  -- NULL once it has been answered.
  sealed text,
  created_at timestamptz not null,
  expires_at timestamptz not null,
  -- Set while an answer is being checked, so that two cannot be at once.
  claimed_at timestamptz,
  outcome text check (outcome in ('accepted', 'refused'))
);

-- A content owner's own grant. Each registered channel of theirs that has no grant of its own gets a copy in credentials.grants.
create table credentials.content_owners (
  content_owner text collate "C" primary key,
  sealed text not null,
  scopes text[] not null,
  granted_at timestamptz not null,
  expires_at timestamptz
);

--: One row per content owner that has signed in.
create table pipeline.content_owners (
  content_owner text collate "C" primary key,
  added_at timestamptz not null,
  grant_ended_at timestamptz,
  is_signed_out boolean not null default false,
  registers_new boolean not null default false,
  -- NULL for the default ones.
  report_types text[],
  -- The reports are read in rounds, each by the sync of one of the channels.
  round integer not null default 0,
  round_started_at timestamptz,
  progress_at timestamptz,
  jobs_listed_at timestamptz,
  channels_listed_at timestamptz
);

--: One row per content owner and channel that it manages, or has managed.
create table pipeline.managed_channels (
  content_owner text collate "C" not null,
  channel_id text collate "C" not null,
  title text,
  handle text,
  -- NULL if YouTube does not say, and the channel was there when the content owner signed in.
  joined_at timestamptz,
  -- When a listing first had it. NULL for the first listing.
  noticed_at timestamptz,
  missing_since timestamptz,
  has_left boolean not null default false,
  is_dismissed boolean not null default false,
  served_round integer not null default 0,
  primary key (content_owner, channel_id)
);
create index on pipeline.managed_channels (channel_id);

insert into pipeline.content_owners (content_owner, added_at)
select content_owner, min(granted_at) from credentials.grants where content_owner is not null group by 1;
insert into pipeline.managed_channels (content_owner, channel_id)
select content_owner, channel_id from credentials.grants where content_owner is not null;

--: One row per content owner, report type and day or month: the file that its rows came from.
create table pipeline.content_owner_files (
  content_owner text collate "C" not null,
  report_type text not null,
  day date not null,
  report_id text not null,
  version integer not null,
  created_at timestamptz not null,
  loaded_at timestamptz not null,
  row_count bigint not null,
  is_financial boolean not null,
  primary key (content_owner, report_type, day)
);

--: One row per channel that was forgotten, by a hash of its id. A content owner's files would otherwise bring it back.
create table pipeline.forgotten_channels (
  channel_hash text primary key
);

-- A content owner's rows can be of no channel.
alter table pipeline.erasures alter column channel_id drop not null;

-- The tables that views read. Those of a content owner's other reports are made when their first file comes.

--: One row per line of the content_owner_basic report. Views, watch time, likes and subscribers by video and country.
create table analytics.content_owner_basic (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  video_id text collate "C", claimed_status text collate "C", uploader_type text collate "C", country_code text collate "C",
  views bigint, engaged_views bigint, watch_time_minutes numeric,
  average_view_duration_seconds numeric, average_view_duration_percentage numeric,
  comments bigint, likes bigint, shares bigint, subscribers_gained bigint, subscribers_lost bigint,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_basic (channel_id, date);
create index on analytics.content_owner_basic (content_owner, file_day);

--: One row per line of the content_owner_traffic_source report. Views by how viewers found the video.
create table analytics.content_owner_traffic_source (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  video_id text collate "C", claimed_status text collate "C", uploader_type text collate "C", country_code text collate "C",
  traffic_source_type text, views bigint, engaged_views bigint, watch_time_minutes numeric,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_traffic_source (channel_id, date);
create index on analytics.content_owner_traffic_source (content_owner, file_day);

--: One row per line of the content_owner_device_os report. Views by device and operating system.
create table analytics.content_owner_device_os (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  video_id text collate "C", claimed_status text collate "C", uploader_type text collate "C", country_code text collate "C",
  device_type text, views bigint, engaged_views bigint, watch_time_minutes numeric,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_device_os (channel_id, date);
create index on analytics.content_owner_device_os (content_owner, file_day);

--: One row per line of the content_owner_demographics report. views_percentage is a share, so it must not be summed.
create table analytics.content_owner_demographics (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  video_id text collate "C", claimed_status text collate "C", uploader_type text collate "C", country_code text collate "C",
  age_group text, gender text, views_percentage numeric,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_demographics (channel_id, date);
create index on analytics.content_owner_demographics (content_owner, file_day);

--: One row per line of the content_owner_reach_basic report. Thumbnail impressions and click-through.
create table analytics.content_owner_reach_basic (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  video_id text collate "C", video_thumbnail_impressions bigint, video_thumbnail_impressions_ctr numeric,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_reach_basic (channel_id, date);
create index on analytics.content_owner_reach_basic (content_owner, file_day);

--: One row per line of the content_owner_estimated_revenue report. Estimated revenue in US dollars, by video and country.
create table analytics.content_owner_estimated_revenue (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  video_id text collate "C", claimed_status text collate "C", uploader_type text collate "C", country_code text collate "C",
  estimated_partner_revenue numeric,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_estimated_revenue (channel_id, date);
create index on analytics.content_owner_estimated_revenue (content_owner, file_day);

--: One row per line of the content_owner_ad_rates report. What advertisers paid, by type of advertisement.
create table analytics.content_owner_ad_rates (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  video_id text collate "C", claimed_status text collate "C", uploader_type text collate "C", country_code text collate "C",
  ad_type text, estimated_youtube_ad_revenue numeric, ad_impressions bigint,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_ad_rates (channel_id, date);
create index on analytics.content_owner_ad_rates (content_owner, file_day);

--: One row per line of the content_owner_payments_summary report. A month's payment, by kind of revenue.
create table analytics.content_owner_payments_summary (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  revenue_type text collate "C", adjustment_type text collate "C", partner_revenue_usd numeric,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_payments_summary (channel_id, date);
create index on analytics.content_owner_payments_summary (content_owner, file_day);

--: One row per line of the content_owner_ad_revenue_raw report. A month's final revenue from advertising, by video, day and country.
create table analytics.content_owner_ad_revenue_raw (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  video_id text collate "C", adjustment_type text collate "C", partner_revenue numeric,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_ad_revenue_raw (channel_id, date);
create index on analytics.content_owner_ad_revenue_raw (content_owner, file_day);

--: One row per line of the content_owner_ad_adjustment_revenue_raw report. A month's adjustments to that revenue.
create table analytics.content_owner_ad_adjustment_revenue_raw (
  date date not null, channel_id text collate "C", content_owner text collate "C" not null, file_day date not null,
  video_id text collate "C", adjustment_type text collate "C", partner_revenue numeric,
  loaded_at timestamptz not null default clock_timestamp()
);
create index on analytics.content_owner_ad_adjustment_revenue_raw (channel_id, date);
create index on analytics.content_owner_ad_adjustment_revenue_raw (content_owner, file_day);

-- The files have numbers where the Analytics API has words.
insert into analytics.code_names (dimension, code, name)
select dimension, number, name
from analytics.code_names join (values
  ('1', 'auctionTrueviewInstream'), ('2', 'auctionDisplay'), ('3', 'auctionInstream'), ('5', 'reservedDisplay'), ('6', 'reservedInstream'),
  ('13', 'unknown'), ('15', 'reservedInstreamSelect'), ('19', 'auctionBumperInstream'), ('20', 'reservedBumperInstream')
) as ads (number, code) using (code)
where dimension = 'ad_type'
on conflict do nothing;
