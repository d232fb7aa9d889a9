--: One row per current video: its latest counts, and its views against those of the videos around it.
create or replace view reporting.video_performance as
with formats as (
  select
    v.*,
    case
      when live_started_at is not null or live_status in ('live', 'upcoming') then 'live'
      when duration_seconds <= case when published_at >= '2024-10-15Z' then 180 else 60 end then 'possible_short'
      else 'long'
    end as format,
    coalesce(privacy_status, 'public') = 'public' and live_status is distinct from 'upcoming' as is_watchable
  from youtube.videos as v
  where removed_at is null
),
neighbours as (
  select
    formats.*,
    array_agg(view_count) over (
      partition by channel_id, format, is_watchable, view_count is null order by published_at, video_id
      rows between 5 preceding and 5 following exclude current row
    ) as neighbour_views
  from formats
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  title, --: Its title.
  published_at, --: When it was published.
  duration_seconds, --: Its length. NULL while unknown.
  format, --: live (premieres too), possible_short or long. Only the length is judged: is_short has YouTube's own word.
  view_count, --: Latest views.
  like_count, --: Latest likes. NULL when hidden.
  comment_count, --: Latest comments. NULL when they are off.
  like_count::numeric / nullif(view_count, 0) as like_rate, --: Likes per view.
  comment_count::numeric / nullif(view_count, 0) as comment_rate, --: Comments per view.
  (like_count::numeric + comment_count) / nullif(view_count, 0) as engagement_rate, --: Likes and comments per view. NULL if either is hidden.
  median.views as neighbour_median_views, --: The median views of the five watchable videos of this format before it and the five after. NULL unless it is watchable and shows its views.
  view_count / nullif(median.views, 0) as views_vs_median, --: view_count over that median: 2 is twice the usual.
  (select content_type = 'shorts' from analytics.video_types as t where t.video_id = neighbours.video_id)
    as is_short, --: Whether YouTube counts it as a Short. NULL without the owner's analytics, and until it has views.
  is_watchable --: False for what few could watch, and is no yardstick: a private or unlisted video, or a stream that has not begun.
from neighbours
cross join lateral (select percentile_cont(0.5) within group (order by views) as views from unnest(neighbour_views) as views where is_watchable) as median;

--: One row per channel, weekday and hour in which it has published a current, watchable video.
create or replace view reporting.publishing_cadence as
select
  channel_id, --: The channel.
  extract(isodow from local_time)::integer as weekday, --: 1 for Monday to 7 for Sunday, in the warehouse's time zone.
  to_char(local_time, 'FMDay') as weekday_name, --: The weekday in English.
  extract(hour from local_time)::integer as hour, --: The hour, from 0 to 23.
  count(*) as videos, --: Videos published then.
  percentile_cont(0.5) within group (order by view_count) as median_views --: Their median views.
from reporting.video_performance
cross join lateral (select published_at at time zone (select reporting.time_zone()) as local_time) as local
where is_watchable
group by 1, 2, 3, 4;

--: One row per change of a video's title, with the views of the day before and the day after it was seen.
create or replace view reporting.title_changes as
with versions as (
  select v.*, lag(title) over (partition by channel_id, video_id order by observed_at) as old_title
  from youtube.video_versions as v
  where title is not null
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  observed_at, --: When the new title was first seen. The change itself came earlier.
  old_title, --: The title before.
  title as new_title, --: The title after.
  at_change.view_count as views_at_change, --: Views at observed_at.
  at_change.view_count - (select * from reporting.views_at(video_id, observed_at - interval '24 hours')) as views_day_before, --: Gained in the 24 hours before. NULL if not observed.
  (select * from reporting.views_at(video_id, observed_at + interval '24 hours')) - at_change.view_count as views_day_after --: Gained in the 24 hours after. NULL if not observed.
from versions
left join reporting.views_at(video_id, observed_at) as at_change on true
where title <> old_title;

--: One row per channel, Pacific day, age group and gender. YouTube gives only shares of a video's day, which are weighted here by its views.
create or replace view reporting.audience as
with shares as (
  select channel_id, date, video_id, age_group, gender, sum(views_percentage) / 100 as share
  from analytics.channel_demographics
  group by 1, 2, 3, 4, 5
),
filed as (
  select channel_id, date, coalesce(video_id, '') as video_key, sum(views) as views from analytics.channel_basic group by 1, 2, 3
),
groups as (
  select s.channel_id, s.date, s.age_group, s.gender, sum(s.share * coalesce(filed.views, queried.views)) as views
  from shares as s
  left join filed on (filed.channel_id, filed.date, filed.video_key) = (s.channel_id, s.date, coalesce(s.video_id, ''))
  left join analytics.video_days as queried on (queried.video_id, queried.day) = (s.video_id, s.date)
  group by 1, 2, 3, 4
)
select
  channel_id, --: The channel.
  date as day, --: The day in Pacific time.
  replace(replace(regexp_replace(age_group, '^age_?', '', 'i'), '65_', '65+'), '_', '-') as age_group, --: Such as 25-34 or 65+.
  lower(gender) as gender, --: As YouTube gives it, in lower case.
  views as estimated_views, --: The group's share of each video times that video's views. NULL while the day's views are unknown.
  views / nullif(sum(views) over (partition by channel_id, date), 0) as share --: The group's part of the day's estimated views, from 0 to 1.
from groups;

--: One row per channel and day on which someone joined, changed level or was found gone. Spells that ended before the first snapshot are unknown.
create or replace view reporting.member_changes as
with events as (
  select channel_id, member_since as happened_at, 'join' as kind from youtube.members
  union all
  select channel_id, left_at, 'departure' from youtube.members
  union all
  select channel_id, observed_at, 'level'
  from youtube.member_levels as l
  where exists (select from youtube.member_levels as earlier where earlier.spell_id = l.spell_id and earlier.observed_at < l.observed_at)
),
days as (
  select
    channel_id, (happened_at at time zone (select reporting.time_zone()))::date as day, count(*) filter (where kind = 'join') as joins,
    count(*) filter (where kind = 'departure') as departures, count(*) filter (where kind = 'level') as level_changes
  from events
  where happened_at is not null
  group by 1, 2
),
firsts as (
  select channel_id, (min(observed_at) at time zone (select reporting.time_zone()))::date as first_day from youtube.member_levels group by 1
)
select
  channel_id, --: The channel.
  day, --: The day, in the warehouse's time zone.
  joins, --: Spells that began.
  case when day >= first_day or departures > 0 then departures end as departures, --: Members found gone. NULL before the first snapshot.
  case when day >= first_day then level_changes end as level_changes, --: Members found at another level. NULL before the first snapshot.
  joins - departures as net_change, --: Joins less the departures that are known. Its running sum is the members who are known.
  coalesce(day > first_day, false) as is_fully_observed --: False up to the first snapshot: only those who stayed until then are among the joins.
from days
left join firsts using (channel_id);

--: One row per channel, month of joining and months since, counting the spells that are old enough to tell.
create or replace view reporting.member_retention as
with zone as (select reporting.time_zone() as name offset 0),
-- Months are counted on the warehouse's calendar, and not on that of the reader's connection.
spells as (
  select
    m.channel_id, m.member_since at time zone zone.name as joined_at, m.left_at at time zone zone.name as left_at,
    age(r.read_whole_at at time zone zone.name, m.member_since at time zone zone.name) as observed_for,
    min((select min(observed_at) from youtube.member_levels as l where l.spell_id = m.spell_id)) over (partition by m.channel_id)
      at time zone zone.name as first_seen_at
  from youtube.members as m
  join pipeline.resources as r on r.channel_id = m.channel_id and r.resource = 'members'
  cross join zone
)
select
  channel_id, --: The channel.
  cohort::date as cohort_month, --: The first day of the month in which the spells began.
  months as months_since_joining, --: Whole months since each spell began.
  count(*) as members, --: Spells that began at least that long before the latest snapshot.
  count(*) filter (where stayed) as retained, --: Those that lasted that long.
  avg(stayed::integer) as retention_rate, --: retained over members.
  bool_and(cohort >= first_seen_at) as is_fully_observed --: False for months that began before the first snapshot: early leavers are missing, so the rate is too high.
from spells
cross join generate_series(0, (extract(year from observed_for) * 12 + extract(month from observed_for))::integer) as months
cross join lateral (
  select date_trunc('month', joined_at) as cohort, left_at is null or left_at > joined_at + make_interval(months => months) as stayed
) as outcome
group by channel_id, cohort, months;

--: One row per recorded stream and minute that has a chat message or a sample of its viewers.
create or replace view reporting.stream_timeline as
with events as (
  select channel_id, video_id, published_at as happened_at, type, is_upgrade, author_channel_id, amount_micros, null::bigint as viewers
  from youtube.live_chat_messages
  union all
  select channel_id, video_id, observed_at, null, null, null, null, concurrent_viewers
  from youtube.live_viewer_samples
)
select
  channel_id, --: The channel that streamed.
  video_id, --: The stream's video.
  date_trunc('minute', happened_at) as minute, --: The start of the minute.
  count(type) as messages, --: Chat messages and events.
  count(distinct author_channel_id) as chatters, --: Distinct authors.
  count(amount_micros) as super_chats, --: Super Chats and stickers.
  count(*) filter (where type = 'newSponsorEvent' and is_upgrade is not true) as new_members, --: Memberships announced, without moves to a higher level.
  max(viewers) as concurrent_viewers --: The highest sample. NULL if there is none in this minute.
from events
group by 1, 2, 3;

--: One row per stream whose chat was recorded.
create or replace view reporting.stream_summary as
with chat as (
  select
    channel_id, video_id, count(*) as messages, count(distinct author_channel_id) as chatters,
    count(distinct author_channel_id) filter (where is_member) as member_chatters,
    count(*) filter (where type = 'newSponsorEvent' and is_upgrade is not true) as new_members, sum(gifted_memberships) as gifted_memberships,
    min(published_at) as first_at, max(published_at) as last_at
  from youtube.live_chat_messages
  group by 1, 2
),
revenue as (
  select
    channel_id, video_id, sum(super_chats) as super_chats, jsonb_object_agg(currency, amount) as by_currency,
    case when count(converted_amount) = count(*) then sum(converted_amount) end as converted
  from reporting.stream_revenue
  where currency is not null
  group by 1, 2
)
select
  c.channel_id, --: The channel that streamed.
  c.video_id, --: The stream's video.
  v.title, --: Its title.
  coalesce(v.live_started_at, c.started_at) as started_at, --: When it started.
  v.live_ended_at as ended_at, --: When it ended, once known.
  (select max(concurrent_viewers) from youtube.live_viewer_samples as s where s.video_id = c.video_id) as peak_viewers, --: The highest sample of concurrent viewers.
  coalesce(chat.messages, 0) as messages, --: Chat messages and events recorded.
  chat.messages / greatest(recorded.minutes, 1) as messages_per_minute, --: From the first recorded message to the last, without the gaps in the recording.
  coalesce(chat.chatters, 0) as chatters, --: Distinct authors.
  chat.member_chatters::numeric / nullif(chat.chatters, 0) as member_share, --: The share of chatters who were members.
  coalesce(chat.new_members, 0) as new_members, --: Memberships announced, without moves to a higher level.
  coalesce(chat.gifted_memberships, 0) as gifted_memberships, --: Memberships bought for others.
  coalesce(revenue.super_chats, 0)::bigint as super_chats, --: Super Chats and stickers, each counted once.
  coalesce(revenue.by_currency, '{}') as revenue, --: Their totals by currency, such as {"USD": 25.5}.
  revenue.converted as converted_revenue --: In the currency of the loaded rates. NULL if any payment lacks a rate.
from pipeline.live_captures as c
left join youtube.videos as v using (video_id)
left join chat on chat.channel_id = c.channel_id and chat.video_id = c.video_id
left join revenue on revenue.channel_id = c.channel_id and revenue.video_id = c.video_id
cross join lateral (
  select date_part('epoch', last_at - first_at - coalesce(sum(upper(missed) - lower(missed)), '0')) / 60 as minutes
  from unnest((
    select range_agg(tstzrange(missed_from, missed_until) * tstzrange(first_at, last_at))
    from pipeline.gaps as g
    where g.channel_id = c.channel_id and g.resource = 'live_chat' and split_part(g.subject, ' ', 1) = c.video_id and missed_from < missed_until
  )) as missed
) as recorded;
