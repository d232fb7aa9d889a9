{{ config(materialized='table') }}

with conversations as (
  select
    video_id,
    count(*) as comments,
    count(distinct author_channel_id) filter (where not is_by_owner) as commenters,
    count(*) filter (where is_by_owner and is_reply) as owner_replies
  from {{ ref('tubewell_comments') }}
  group by 1
)

select
  video_id,
  channel_id,
  title,
  coalesce(comments, 0) as comments,
  coalesce(commenters, 0) as commenters,
  coalesce(owner_replies, 0) as owner_replies
from {{ source('youtube', 'videos') }}
left join conversations using (video_id)
where removed_at is null
