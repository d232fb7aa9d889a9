--: One row per channel, day and currency with a Super Chat or Super Sticker.
create or replace view reporting.super_chat_daily as
select
  channel_id, --: The channel.
  day, --: The day, in the warehouse's time zone.
  currency, --: The buyers' currency. Never add amounts across currencies.
  sum(amount) as amount, --: The exact total in whole units of the currency.
  count(*) as super_chats, --: How many were bought, stickers included.
  count(distinct supporter_channel_id) as supporters, --: Distinct buyers.
  converted_currency, --: The currency of the loaded rates. NULL if there are none.
  sum(converted_amount) as converted_amount, --: NULL where no rate applies.
  channel_handle --: The channel's handle.
from reporting.super_chats
group by channel_id, day, currency, converted_currency, channel_handle;
