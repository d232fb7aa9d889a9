{{ config(materialized='view') }}

select
  labels.label,
  labels.channel_id,
  date_trunc('month', days.day::timestamp)::date as month,
  sum(days.views) as views,
  sum(days.watch_time_minutes) as watch_time_minutes,
  sum(days.estimated_revenue) as estimated_revenue
from {{ source('reporting', 'video_labels') }} as labels
join {{ ref('tubewell_video_days') }} as days using (video_id)
group by 1, 2, 3
