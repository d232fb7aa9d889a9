--: One row per Super Chat or Super Sticker, from the owner's feed and from recorded chats, each counted once.
create or replace view reporting.super_chats as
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
  trim_scale(p.amount_micros * 0.000001 * case when p.currency = target.currency then 1 else rates.rate end) as converted_amount, --: NULL where no rate applies.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from payments as p
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id)
cross join (select min(to_currency) as currency from reporting.exchange_rates) as target
cross join lateral (select (p.paid_at at time zone (select reporting.time_zone()))::date as day) as local
left join lateral (
  select rate from reporting.exchange_rates as r
  where r.currency = p.currency and r.valid_from <= local.day order by r.valid_from desc limit 1
) as rates on true;
