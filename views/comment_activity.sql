--: One row per channel and day on which a current comment was posted.
create or replace view reporting.comment_activity as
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
  sum(likes)::bigint as likes, --: The likes that they have now.
  (select handle from youtube.channels as named where named.channel_id = quarters.channel_id) as channel_handle --: The channel's handle.
from quarters
where channel_id not in (select channel_id from pipeline.incomplete_channels)
group by 1, 2;
