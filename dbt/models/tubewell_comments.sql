{{ config(materialized='tubewell_increment') }}

select
  comment_id,
  channel_id,
  video_id,
  author_channel_id,
  text,
  like_count,
  published_at,
  parent_id is not null as is_reply,
  author_channel_id is not distinct from channel_id as is_by_owner
from {{ source('youtube', 'comments') }}
where removed_at is null
