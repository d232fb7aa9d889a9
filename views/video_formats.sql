--: One row per current video, with its format and whether anyone could watch it.
create or replace view pipeline.video_formats as
select
  v.channel_id, video_id, published_at, t.content_type = 'shorts' as is_short,
  case
    when live_started_at is not null or live_status in ('live', 'upcoming') then 'live'
    when coalesce(t.content_type = 'shorts', duration_seconds <= case when published_at >= '2024-10-15Z' then 180 else 60 end)
      then 'possible_short'
    else 'long'
  end as format,
  coalesce(privacy_status, 'public') = 'public' and live_status is distinct from 'upcoming' as is_watchable
from youtube.videos as v
left join analytics.video_types as t using (video_id)
where removed_at is null;
