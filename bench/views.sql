-- One channel with 5,000 videos, a year of daily statistics for each, and a million comments.
select setseed(0.1);
insert into pipeline.channels (channel_id, added_at, counted_at) values ('UCbench', now(), now());
insert into youtube.channels (channel_id, title, changed_at) values ('UCbench', 'Bench', now());
insert into pipeline.resources (channel_id, resource, started_at, synced_at, read_whole_at)
select 'UCbench', resource, now(), now(), now() from unnest('{members,videos,comments}'::text[]) as resource;

insert into youtube.videos (video_id, channel_id, title, published_at, duration_seconds, view_count, like_count, comment_count, changed_at)
select left(md5(n::text), 11), 'UCbench', 'Video ' || n, now() - n * interval '4 hours', random() * 900, random() * 1e6, random() * 1e4, 200, now()
from generate_series(1, 5000) as n;
insert into pipeline.video_checks (video_id, channel_id, read_at, counted_at) select video_id, channel_id, now(), now() from youtube.videos;
insert into youtube.video_versions (video_id, channel_id, observed_at, title)
select video_id, channel_id, now() - age * interval '100 days', title || age from youtube.videos, generate_series(1, 2) as age;

insert into youtube.video_statistics
select video_id, channel_id, now() - age * interval '1 day', now() - (age + 1) * interval '1 day', (400 - age) * 1000 + random() * 900, 400 - age, 200
from generate_series(364, 0, -1) as age, youtube.videos;
select pipeline.refresh_video_days(array_agg(video_id)) from youtube.videos;
insert into youtube.channel_statistics
select 'UCbench', now() - age * interval '6 hours', now() - (age + 1) * interval '6 hours', 2e6 - age * 1000, 1e9 - age, 5000 from generate_series(0, 1459) as age;

-- Every fourth comment is a reply. There are about 100,000 authors, and the owner writes one reply in ten.
insert into youtube.comments (comment_id, channel_id, video_id, parent_id, author_channel_id, author_name, author_image_url, text, like_count, published_at, changed_at)
select
  left(md5(n::text), 26), 'UCbench', left(md5((1 + n / 201)::text), 11), case when n % 4 = 0 then left(md5((n - 1)::text), 26) end,
  case when n % 40 = 0 then 'UCbench' else 'UC' || left(md5(author::text), 22) end, '@viewer' || author, 'https://images.invalid/' || md5(author::text),
  (array['Would this pump work in clay soil?', 'Très belle réparation, bravo.', 'This is the clearest explanation that I have seen.'])[1 + n % 3] || ' word' || n % 5000,
  random() * 20, now() - n * interval '70 seconds', now()
from (select n, (random() ^ 2 * 100000)::int as author from generate_series(1, 1000000) as n) as numbered;

insert into youtube.members (spell_id, channel_id, member_channel_id, level_id, member_since, left_at, changed_at)
select n, 'UCbench', 'UC' || left(md5(n::text), 22), n % 3, now() - n * interval '3 hours', case when n % 4 = 0 then now() end, now() from generate_series(1, 5000) as n;
insert into youtube.member_levels select spell_id, channel_id, member_since, level_id from youtube.members;
insert into youtube.super_chat_events (event_id, channel_id, supporter_channel_id, amount_micros, currency, is_sticker, created_at, changed_at)
select n, 'UCbench', 'UC' || left(md5((n % 900)::text), 22), 5e6, (array['USD', 'JPY'])[1 + n % 2], false, now() - n * interval '1 hour', now() from generate_series(1, 5000) as n;

-- Twenty streams of 5,000 messages.
insert into youtube.live_chat_messages (message_id, video_id, channel_id, type, published_at, author_channel_id, amount_micros, currency, changed_at)
select n, left(md5((1 + n / 5001)::text), 11), 'UCbench', 'textMessageEvent', now() - n * interval '2 seconds', 'UC' || n % 3000,
  case when n % 100 = 0 then 2e6 end, case when n % 100 = 0 then 'USD' end, now()
from generate_series(1, 100000) as n;
insert into pipeline.live_captures (video_id, channel_id, live_chat_id, transport, status, started_at)
select distinct video_id, channel_id, video_id, 'poll', 'done', now() from youtube.live_chat_messages;

-- A year of reports, each with 100,000 lines.
create temp table lines as
select current_date - n % 365 as date, 'UCbench' as channel_id, left(md5((n / 3650)::text), 11) as video_id, (n / 365 % 10)::text as code from generate_series(1, 100000) as n;
insert into analytics.channel_basic (date, channel_id, video_id, country_code, views, watch_time_minutes, average_view_duration_seconds) select *, 10, 25.5, 153 from lines;
insert into analytics.channel_traffic_source (date, channel_id, video_id, traffic_source_type, views, watch_time_minutes) select *, 10, 25.5 from lines;
insert into analytics.channel_device_os (date, channel_id, video_id, device_type, views, watch_time_minutes) select *, 10, 25.5 from lines;
insert into analytics.channel_demographics (date, channel_id, video_id, country_code, age_group, gender, views_percentage) select *, 'AGE_25_34', 'MALE', 100 from lines;
insert into analytics.channel_reach_basic select date, channel_id, video_id, 100, 0.05 from lines;

-- The Analytics API has the same days, a twentieth lower, and each video's first 28 days.
insert into analytics.video_days (channel_id, video_id, day, views, engaged_views, watch_time_minutes, estimated_revenue)
select channel_id, video_id, date, sum(9.5), sum(9), sum(24), sum(0.04) from lines group by 1, 2, 3;
insert into analytics.video_days (channel_id, video_id, day, views, engaged_views, watch_time_minutes, estimated_revenue)
select channel_id, video_id, published_at::date + age, 1000 / (age + 1), 30, 90, 0.4 from youtube.videos, generate_series(0, 27) as age
where published_at::date + age < current_date on conflict do nothing;
insert into analytics.channel_days (channel_id, day, views, watch_time_minutes, estimated_revenue)
select channel_id, day, sum(views), sum(watch_time_minutes), sum(estimated_revenue) from analytics.video_days group by 1, 2;
insert into analytics.traffic_source_days select channel_id, day, 'YT_SEARCH', views, views, watch_time_minutes from analytics.channel_days;
insert into analytics.device_days select channel_id, day, 'TV', views, views, watch_time_minutes from analytics.channel_days;
insert into analytics.audience_months
select distinct channel_id, date_trunc('month', day), 'age' || age, 'male', 5 from analytics.channel_days, generate_series(1, 20) as age;
insert into pipeline.analytics_reads select channel_id, 'video_days', video_id, now(), 'read', current_date, null, 0 from youtube.videos;
-- One change of title in ten is known to the day.
update youtube.video_versions set previous_observed_at = observed_at - interval '1 day' where hashtext(video_id) % 10 = 0;
