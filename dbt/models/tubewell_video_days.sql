{{ config(materialized='tubewell_increment') }}

select
  video_id,
  day,
  channel_id,
  views,
  watch_time_minutes,
  subscribers_gained - subscribers_lost as net_subscribers,
  estimated_revenue
from {{ source('analytics', 'video_days') }}
