-- What views.sql lacks for the largest report: text that does not compress, and the owner's figures for every video.
create function pg_temp.noise(characters integer) returns text volatile language sql
as $$ select left(string_agg(md5(random()::text), ' '), characters) from generate_series(0, characters / 32) $$;

update youtube.videos set title = pg_temp.noise(100);
insert into youtube.comments (comment_id, channel_id, video_id, author_name, text, like_count, published_at, changed_at)
select pg_temp.noise(26), channel_id, video_id, pg_temp.noise(15), pg_temp.noise(400), 100 + random() * 900, published_at, now()
from youtube.videos, generate_series(1, 5);

truncate analytics.video_days, analytics.channel_days, analytics.audience_retention;
insert into analytics.video_days (channel_id, video_id, day, views, engaged_views, watch_time_minutes, average_view_duration_seconds, average_view_percentage, subscribers_gained, subscribers_lost, estimated_revenue)
select channel_id, video_id, published_at::date + age, views, views, (views * (2 + random() * 2))::int, 180, 40, views / 110, views / 700, round((views * (0.003 + random() * 0.002))::numeric, 3)
from youtube.videos, generate_series(0, current_date - published_at::date - 3) as age, lateral (select (random() * 50000 / (age + 1))::int as views) as day;
insert into analytics.channel_days (channel_id, day, views, engaged_views, watch_time_minutes, subscribers_gained, subscribers_lost, estimated_revenue)
select channel_id, day, sum(views), sum(engaged_views), sum(watch_time_minutes), sum(subscribers_gained), sum(subscribers_lost), sum(estimated_revenue) from analytics.video_days group by 1, 2;
insert into analytics.audience_retention (channel_id, video_id, elapsed_ratio, audience_watch_ratio)
select channel_id, video_id, place / 100.0, exp(-place * (0.005 + duration_seconds / 9e4)) + random() * 0.02 from youtube.videos, generate_series(1, 100) as place;
insert into analytics.channel_traffic_source (date, channel_id, video_id, traffic_source_type, views)
select current_date - 3, channel_id, video_id, source, random() * 5000 from youtube.videos, unnest('{0,3,4,5,7,9,14,17}'::text[]) as source;
