--: One row per recorded stream and minute that has a chat message or a sample of its viewers.
create view reporting.stream_timeline as
with events as (
  select channel_id, video_id, published_at as happened_at, type, author_channel_id, amount_micros, null::bigint as viewers
  from youtube.live_chat_messages
  union all
  select channel_id, video_id, observed_at, null, null, null, concurrent_viewers
  from youtube.live_viewer_samples
)
select
  channel_id, --: The channel that streamed.
  video_id, --: The stream's video.
  date_trunc('minute', happened_at) as minute, --: The start of the minute.
  count(type) as messages, --: Chat messages and events.
  count(distinct author_channel_id) as chatters, --: Distinct authors.
  count(amount_micros) as super_chats, --: Super Chats and stickers.
  count(*) filter (where type = 'newSponsorEvent') as new_members, --: Memberships announced.
  max(viewers) as concurrent_viewers --: The highest sample. NULL if there is none in this minute.
from events
group by 1, 2, 3;

--: One row per stream and currency in which it earned. A payment that only the feed has counts for the stream that was live then.
create view reporting.stream_revenue as
select
  p.channel_id, --: The channel that streamed.
  coalesce(p.video_id, live.video_id) as video_id, --: The stream's video.
  p.currency, --: The buyers' currency.
  sum(p.amount) as amount, --: The exact total in whole units of it.
  count(*) as super_chats, --: Super Chats and stickers.
  case when count(p.converted_amount) = count(*) then sum(p.converted_amount) end as converted_amount --: In the currency of the loaded rates. NULL if any payment lacks a rate.
from reporting.super_chats as p
left join lateral (
  select min(v.video_id) as video_id
  from youtube.videos as v
  where p.video_id is null and v.channel_id = p.channel_id and v.live_started_at <= p.paid_at
    and (v.live_ended_at >= p.paid_at or v.live_status = 'live')
  having count(*) = 1
) as live on true
where coalesce(p.video_id, live.video_id) is not null
group by 1, 2, 3;
create index on youtube.videos (channel_id, live_started_at) where live_started_at is not null;

--: One row per stream whose chat was recorded.
create view reporting.stream_summary as
with chat as (
  select
    channel_id, video_id, count(*) as messages, count(distinct author_channel_id) as chatters,
    count(distinct author_channel_id) filter (where is_member) as member_chatters,
    count(*) filter (where type = 'newSponsorEvent') as new_members, sum(gifted_memberships) as gifted_memberships,
    date_part('epoch', max(published_at) - min(published_at)) / 60 as minutes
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
  chat.messages / greatest(chat.minutes, 1) as messages_per_minute, --: From the first recorded message to the last.
  coalesce(chat.chatters, 0) as chatters, --: Distinct authors.
  chat.member_chatters::numeric / nullif(chat.chatters, 0) as member_share, --: The share of chatters who were members.
  coalesce(chat.new_members, 0) as new_members, --: Memberships announced.
  coalesce(chat.gifted_memberships, 0) as gifted_memberships, --: Memberships bought for others.
  coalesce(revenue.super_chats, 0)::bigint as super_chats, --: Super Chats and stickers, each counted once.
  coalesce(revenue.by_currency, '{}') as revenue, --: Their totals by currency, such as {"USD": 25.5}.
  revenue.converted as converted_revenue --: In the currency of the loaded rates. NULL if any payment lacks a rate.
from pipeline.live_captures as c
left join youtube.videos as v using (video_id)
left join chat on chat.channel_id = c.channel_id and chat.video_id = c.video_id
left join revenue on revenue.channel_id = c.channel_id and revenue.video_id = c.video_id;
