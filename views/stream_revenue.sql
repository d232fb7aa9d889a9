--: One row per stream and currency in which it earned. A payment that only the feed has counts for the stream that was live then.
create or replace view reporting.stream_revenue as
select
  p.channel_id, --: The channel that streamed.
  coalesce(p.video_id, live.video_id) as video_id, --: The stream's video.
  p.currency, --: The buyers' currency.
  sum(p.amount) as amount, --: The exact total in whole units of it.
  count(*) as super_chats, --: Super Chats and stickers.
  case when count(p.converted_amount) = count(*) then sum(p.converted_amount) end as converted_amount, --: In the currency of the loaded rates. NULL if any payment lacks a rate.
  p.channel_handle, --: The channel's handle.
  titles.video_title --: The video's current title.
from reporting.super_chats as p
left join lateral (
  select min(v.video_id) as video_id
  from youtube.videos as v
  where p.video_id is null and v.channel_id = p.channel_id and v.live_started_at <= p.paid_at
    and (v.live_ended_at >= p.paid_at or v.live_status = 'live')
  having count(*) = 1
) as live on true
left join pipeline.video_titles as titles on titles.video_id = coalesce(p.video_id, live.video_id)
where coalesce(p.video_id, live.video_id) is not null
group by 1, 2, 3, p.channel_handle, titles.video_title;
