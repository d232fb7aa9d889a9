-- Folds case and accents, and sets apart each character of scripts that are written without spaces, so that a phrase
-- search finds their words. It needs no extension and no dictionary.
create function reporting.searchable(words text) returns text
language sql immutable parallel safe
return case
  when octet_length(words) = length(words) then words
  else regexp_replace(
    regexp_replace(normalize(words, nfkd), '[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]', '', 'g'),
    '[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u2010-\u2bff\u3001-\u30ff\u3400-\u9fff\U0001f000-\U0001faff]', ' \& ', 'g')
end;
comment on function reporting.searchable is 'Text as the search indexes read it.';

create function reporting.search_query(words text) returns tsquery
language sql immutable parallel safe
return (
  -- Each word is quoted, so that the characters of a word that was set apart must stay together.
  select websearch_to_tsquery('simple', reporting.searchable(string_agg(
    case when term[1] ~* '^(-?"|or$)' then term[1] else regexp_replace(term[1], '^(-?)(.*)$', '\1"\2"') end, ' ')))
  from regexp_matches(words, '(-?"[^"]*"|[^\s"]+)', 'g') as term
);
comment on function reporting.search_query is 'A search as typed: words, "a phrase", or, and -word.';

-- The comments' index is built after a first load, not here: see warehouse/analysis-indexes.ts.
create function reporting.search_comments(words text) returns setof youtube.comments
language sql stable parallel safe
as $$
  select * from youtube.comments
  where to_tsvector('simple', reporting.searchable(text)) @@ reporting.search_query(words) and removed_at is null
$$;
comment on function reporting.search_comments is 'Current comments that match a search, in any language.';

create index on youtube.caption_cues using gin (to_tsvector('simple', reporting.searchable(text)));

create function reporting.search_captions(words text) returns setof youtube.caption_cues
language sql stable parallel safe
as $$
  select * from youtube.caption_cues
  where to_tsvector('simple', reporting.searchable(text)) @@ reporting.search_query(words)
$$;
comment on function reporting.search_captions is 'Caption cues that match a search, in any language.';

--: One row per channel and day on which a current comment was posted.
create view reporting.comment_activity as
-- Every time zone's midnight falls on a quarter hour, and binning first spares a conversion for each comment.
with quarters as (
  select
    channel_id, date_bin('15 minutes', published_at, timestamptz '2000-01-01Z') as quarter, count(*) as comments,
    count(parent_id) as replies, count(*) filter (where author_channel_id = channel_id) as owner_comments, sum(like_count) as likes
  from youtube.comments
  where removed_at is null
  group by 1, 2
)
select
  channel_id, --: The channel.
  (quarter at time zone (select reporting.time_zone()))::date as day, --: The day, in the warehouse's time zone.
  sum(comments)::bigint as comments, --: Comments and replies posted.
  sum(comments - replies)::bigint as threads, --: Top-level comments among them.
  sum(replies)::bigint as replies, --: Replies among them.
  sum(owner_comments)::bigint as owner_comments, --: Those that the channel itself wrote.
  sum(likes)::bigint as likes --: The likes that they have now.
from quarters
group by 1, 2;

--: One row per current top-level comment by a viewer to which the channel has not replied.
create view reporting.unanswered_threads as
select
  thread.channel_id, --: The channel.
  thread.video_id, --: The video.
  thread.comment_id, --: The top-level comment.
  thread.author_channel_id, --: Its author's channel.
  thread.author_name, --: Its author's display name.
  thread.text, --: The comment.
  thread.like_count, --: Its likes.
  thread.reply_count, --: Replies by others.
  thread.published_at --: When it was posted.
from youtube.comments as thread
where thread.parent_id is null and thread.removed_at is null and thread.author_channel_id is distinct from thread.channel_id
  and not exists (
    select from youtube.comments as reply
    where reply.parent_id = thread.comment_id and reply.author_channel_id = reply.channel_id and reply.removed_at is null
  );


--: One row per currency and day from which a rate applies. Load them with `tubewell rates load`.
create table reporting.exchange_rates (
  currency text not null, --: The currency that is converted.
  valid_from date not null, --: The first day of the rate. It holds until the currency's next one.
  to_currency text not null, --: The currency converted to, which is the same in every row.
  rate numeric not null check (rate > 0), --: Units of to_currency for one unit of currency.
  primary key (currency, valid_from)
);

--: One row per Super Chat or Super Sticker, from the owner's feed and from recorded chats, each counted once.
create view reporting.super_chats as
-- The two sources may use different ids, so an event is also a chat message's twin when buyer and amount agree within
-- five seconds. Of n such events and m such messages, the larger number is counted.
with paid_messages as not materialized (
  select * from youtube.live_chat_messages where amount_micros is not null
),
payments as (
  select
    channel_id, message_id as payment_id, video_id, author_channel_id as supporter_channel_id, author_name as supporter_name,
    amount_micros, currency, type = 'superStickerEvent' as is_sticker, text, published_at as paid_at, 'chat' as source
  from paid_messages
  union all
  select channel_id, event_id, null, supporter_channel_id, supporter_name, amount_micros, currency, is_sticker, text, created_at, 'feed'
  from youtube.super_chat_events as e
  where not exists (select from paid_messages as m where m.message_id = e.event_id)
    and (
      select count(*) from paid_messages as m
      where m.channel_id = e.channel_id and m.published_at between e.created_at - interval '5s' and e.created_at + interval '5s'
        and (m.author_channel_id, m.amount_micros, m.currency) is not distinct from (e.supporter_channel_id, e.amount_micros, e.currency)
        and not exists (select from youtube.super_chat_events as twin where twin.event_id = m.message_id)
    ) < (
      select count(*) from youtube.super_chat_events as o
      where o.channel_id = e.channel_id and o.created_at between e.created_at - interval '5s' and e.created_at
        and (o.created_at, o.event_id) <= (e.created_at, e.event_id)
        and (o.supporter_channel_id, o.amount_micros, o.currency) is not distinct from (e.supporter_channel_id, e.amount_micros, e.currency)
        and not exists (select from paid_messages as twin where twin.message_id = o.event_id)
    )
)
select
  p.channel_id, --: The channel that received it.
  p.payment_id, --: The chat message's id, or else the event's.
  p.source, --: chat if it was recorded there, or else feed.
  p.video_id, --: The stream. The feed does not say.
  p.supporter_channel_id, --: The buyer's channel.
  p.supporter_name, --: The buyer's display name.
  p.paid_at, --: When it was bought.
  local.day, --: The day, in the warehouse's time zone.
  p.is_sticker, --: True for a Super Sticker.
  p.text, --: The buyer's message.
  p.currency, --: The buyer's currency.
  trim_scale(p.amount_micros * 0.000001) as amount, --: The exact amount in whole units of that currency, before YouTube's share.
  target.currency as converted_currency, --: The currency of the loaded rates. NULL if there are none.
  trim_scale(p.amount_micros * 0.000001 * case when p.currency = target.currency then 1 else rates.rate end) as converted_amount --: NULL where no rate applies.
from payments as p
cross join (select min(to_currency) as currency from reporting.exchange_rates) as target
cross join lateral (select (p.paid_at at time zone (select reporting.time_zone()))::date as day) as local
left join lateral (
  select rate from reporting.exchange_rates as r
  where r.currency = p.currency and r.valid_from <= local.day order by r.valid_from desc limit 1
) as rates on true;

--: One row per channel, day and currency with a Super Chat or Super Sticker.
create view reporting.super_chat_daily as
select
  channel_id, --: The channel.
  day, --: The day, in the warehouse's time zone.
  currency, --: The buyers' currency. Never add amounts across currencies.
  sum(amount) as amount, --: The exact total in whole units of the currency.
  count(*) as super_chats, --: How many were bought, stickers included.
  count(distinct supporter_channel_id) as supporters, --: Distinct buyers.
  converted_currency, --: The currency of the loaded rates. NULL if there are none.
  sum(converted_amount) as converted_amount --: NULL where no rate applies.
from reporting.super_chats
group by channel_id, day, currency, converted_currency;

--: One row per channel, supporter and currency that they paid in.
create view reporting.top_supporters as
select
  channel_id, --: The channel.
  supporter_channel_id, --: The supporter's channel.
  (array_agg(supporter_name order by paid_at desc))[1] as supporter_name, --: Their latest display name.
  currency, --: The currency.
  sum(amount) as amount, --: Their exact total in whole units of it.
  count(*) as super_chats, --: How many they bought.
  max(paid_at) as last_paid_at, --: When they last did.
  rank() over (partition by channel_id, currency order by sum(amount) desc) as rank_in_currency, --: 1 for the largest total in this currency.
  converted_currency, --: The currency of the loaded rates. NULL if there are none.
  case when count(converted_amount) = count(*) then sum(converted_amount) end as converted_amount --: NULL if any of the payments lacks a rate.
from reporting.super_chats
where supporter_channel_id is not null
group by channel_id, supporter_channel_id, currency, converted_currency;

--: One row per channel and person who has commented, been a member or bought a Super Chat. The channel itself is left out.
create view reporting.fans as
with activity as (
  select
    channel_id, author_channel_id as fan_channel_id, max(author_name collate "C") as name, count(*) as comments,
    sum(like_count)::bigint as likes, 0 as super_chats, false as is_member, false as was_member,
    min(published_at) as first_at, max(published_at) as last_at
  from youtube.comments
  where removed_at is null
  group by 1, 2
  union all
  select channel_id, member_channel_id, member_name, 0, 0, 0, left_at is null, true, member_since, member_since
  from youtube.members
  union all
  select channel_id, supporter_channel_id, supporter_name, 0, 0, 1, false, false, paid_at, paid_at
  from reporting.super_chats
)
select
  channel_id, --: The channel.
  fan_channel_id, --: The fan's channel.
  max(name) as fan_name, --: A display name that they have used.
  max(comments) as comments, --: Their current comments and replies.
  max(likes) as likes_received, --: Likes on those.
  sum(super_chats) as super_chats, --: Super Chats and stickers bought. Amounts are in top_supporters.
  bool_or(is_member) as is_member, --: Whether they are a member now.
  bool_or(was_member) as has_been_member, --: Whether they have ever been seen as one.
  min(first_at) as first_active_at, --: Their first comment, payment or join.
  max(last_at) as last_active_at --: Their latest.
from activity
where fan_channel_id <> channel_id
group by channel_id, fan_channel_id;

--: One row per channel and level that is offered or has current members.
create view reporting.members_by_level as
with levels as (
  select channel_id, level_id, name, null as member_level_name, 0 as members, null::integer as total_months
  from youtube.membership_levels where removed_at is null
  union all
  select channel_id, level_id, null, level_name, 1, total_months
  from youtube.members where left_at is null
)
select
  channel_id, --: The channel.
  level_id, --: The level.
  coalesce(max(name), max(member_level_name)) as level_name, --: Its name.
  sum(members) as members, --: Current members whose highest level it is.
  avg(total_months) as average_months --: Their average completed months of membership.
from levels
group by channel_id, level_id;

--: One row per channel and day on which someone joined, changed level or was found gone. Spells that ended before the first snapshot are unknown.
create view reporting.member_changes as
with events as (
  select channel_id, member_since as happened_at, 'join' as kind from youtube.members
  union all
  select channel_id, left_at, 'departure' from youtube.members
  union all
  select channel_id, observed_at, 'level'
  from youtube.member_levels as l
  where exists (select from youtube.member_levels as earlier where earlier.spell_id = l.spell_id and earlier.observed_at < l.observed_at)
)
select
  channel_id, --: The channel.
  (happened_at at time zone (select reporting.time_zone()))::date as day, --: The day, in the warehouse's time zone.
  count(*) filter (where kind = 'join') as joins, --: Spells that began.
  count(*) filter (where kind = 'departure') as departures, --: Members found gone.
  count(*) filter (where kind = 'level') as level_changes, --: Members found at another level.
  count(*) filter (where kind = 'join') - count(*) filter (where kind = 'departure') as net_change --: Joins less departures.
from events
where happened_at is not null
group by 1, 2;

--: One row per channel, month of joining and months since, counting the spells that are old enough to tell.
create view reporting.member_retention as
with spells as (
  select
    m.channel_id, m.member_since, m.left_at, r.read_whole_at,
    date_trunc('month', m.member_since at time zone (select reporting.time_zone())) as cohort,
    min((select min(observed_at) from youtube.member_levels as l where l.spell_id = m.spell_id)) over (partition by m.channel_id) as first_seen_at
  from youtube.members as m
  join pipeline.resources as r on r.channel_id = m.channel_id and r.resource = 'members'
)
select
  channel_id, --: The channel.
  cohort::date as cohort_month, --: The first day of the month in which the spells began.
  months as months_since_joining, --: Whole months since each spell began.
  count(*) as members, --: Spells that began at least that long before the latest snapshot.
  count(*) filter (where stayed) as retained, --: Those that lasted that long.
  avg(stayed::integer) as retention_rate, --: retained over members.
  bool_and(cohort >= first_seen_at at time zone (select reporting.time_zone())) as is_fully_observed --: False for months that began before the first snapshot: early leavers are missing, so the rate is too high.
from spells
cross join generate_series(0, (extract(year from age(read_whole_at, member_since)) * 12 + extract(month from age(read_whole_at, member_since)))::integer) as months
cross join lateral (select left_at is null or left_at > member_since + make_interval(months => months) as stayed) as outcome
group by channel_id, cohort, months;
