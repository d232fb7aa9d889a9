--: One row per channel, supporter and currency that they paid in.
create or replace view reporting.top_supporters as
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
  case when count(converted_amount) = count(*) then sum(converted_amount) end as converted_amount, --: NULL if any of the payments lacks a rate.
  channel_handle --: The channel's handle.
from reporting.super_chats
where supporter_channel_id is not null
group by channel_id, supporter_channel_id, currency, converted_currency, channel_handle;
