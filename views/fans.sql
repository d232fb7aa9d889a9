--: One row per channel and person who has commented, been a member or bought a Super Chat. The channel itself is left out.
create or replace view reporting.fans as
with activity as (
  select
    channel_id, author_channel_id as fan_channel_id, max(author_name collate "C") as name, count(*) as comments,
    sum(like_count)::bigint as likes, 0 as super_chats, false as is_member, false as was_member,
    min(published_at) as first_at, max(published_at) as last_at
  from youtube.comments
  where removed_at is null and channel_id <> all (array(select channel_id from pipeline.incomplete_channels))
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
  max(last_at) as last_active_at, --: Their latest.
  (select handle from youtube.channels as named where named.channel_id = activity.channel_id) as channel_handle --: The channel's handle.
from activity
where fan_channel_id <> channel_id
group by channel_id, fan_channel_id;
