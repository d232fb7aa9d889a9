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
  revenue.converted as converted_revenue, --: In the currency of the loaded rates. NULL if any payment lacks a rate.
  (select handle from youtube.channels as named where named.channel_id = c.channel_id) as channel_handle, --: The channel's handle.
  v.title as video_title --: The video's current title.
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
