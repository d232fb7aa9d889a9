-- The same videos over 14 years, and every kind of audience figure for all of them. A row on every fifth day gives as many months and years as a row on each would.
update youtube.videos set published_at = now() - (now() - published_at) * 6;
truncate analytics.video_days, analytics.channel_days, analytics.traffic_source_days, analytics.device_days, analytics.audience_months;
insert into analytics.video_days (channel_id, video_id, day, views, engaged_views, watch_time_minutes, average_view_duration_seconds, subscribers_gained, subscribers_lost, estimated_revenue)
select channel_id, video_id, published_at::date + age, views, views, (views * (2 + random() * 2))::int, 180, views / 110, views / 700, round((views * (0.003 + random() * 0.002))::numeric, 3)
from youtube.videos, generate_series(0, current_date - published_at::date - 3, 5) as age, lateral (select (random() * 250000 / (age + 1))::int as views) as day;
insert into analytics.channel_days (channel_id, day, views, watch_time_minutes, subscribers_gained, subscribers_lost, estimated_revenue)
select channel_id, day, sum(views), sum(watch_time_minutes), sum(subscribers_gained), sum(subscribers_lost), sum(estimated_revenue) from analytics.video_days group by 1, 2;

create function pg_temp.part(whole bigint, place integer) returns integer volatile language sql as $$ select (whole * random() / place ^ 2)::int $$;
insert into analytics.traffic_source_days select channel_id, day, 'SOURCE' || n, pg_temp.part(views, n) from analytics.channel_days, generate_series(1, 14) as n;
insert into analytics.device_days select channel_id, day, 'DEVICE' || n, pg_temp.part(views, n) from analytics.channel_days, generate_series(1, 5) as n;
insert into analytics.playback_location_days select channel_id, day, 'PLACE' || n, pg_temp.part(views, n) from analytics.channel_days, generate_series(1, 5) as n;
insert into analytics.subscribed_status_days select channel_id, day, status, pg_temp.part(views, 1) from analytics.channel_days, unnest('{SUBSCRIBED,UNSUBSCRIBED}'::text[]) as status;
insert into analytics.ad_type_days select channel_id, day, 'TYPE' || n, pg_temp.part(views, n) / 1000.0 from analytics.channel_days, generate_series(1, 5) as n;

create temporary table months as select channel_id, date_trunc('month', day)::date as month, sum(views)::bigint as views from analytics.channel_days group by 1, 2;
insert into analytics.country_months select channel_id, month, chr(65 + n / 26) || chr(65 + n % 26), pg_temp.part(views, n) from months, generate_series(1, 150) as n;
insert into analytics.audience_months select channel_id, month, 'age' || age, gender, random() * 14 from months, generate_series(1, 7) as age, unnest('{male,female}'::text[]) as gender;
insert into analytics.referrer_months select channel_id, month, source, pg_temp.noise(11), pg_temp.part(views, n + 10) from months, generate_series(1, 25) as n, unnest('{EXT_URL,RELATED_VIDEO}'::text[]) as source;
insert into analytics.playlist_months select channel_id, month, md5(n::text), pg_temp.part(views, n + 10) from months, generate_series(1, 60) as n;
insert into analytics.sharing_months select channel_id, month, 'SERVICE' || n, pg_temp.part(views, n + 10) from months, generate_series(1, 15) as n;
