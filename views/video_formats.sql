--: One row per current video, with its format and whether anyone could watch it.
create or replace view pipeline.video_formats as
select
  v.channel_id, video_id, published_at, coalesce(t.content_type = 'shorts', guess.is_short) as is_short,
  case
    when is_live then 'live'
    when coalesce(t.content_type = 'shorts', is_brief) then 'possible_short'
    else 'long'
  end as format,
  coalesce(privacy_status, 'public') = 'public' and live_status is distinct from 'upcoming' as is_watchable,
  case when t.content_type is not null then 'youtube' when guess.is_short is not null then 'shape' end as is_short_source
from youtube.videos as v
left join analytics.video_types as t using (video_id)
cross join lateral (
  select
    live_started_at is not null or live_status in ('live', 'upcoming') is true as is_live,
    duration_seconds <= case when published_at >= '2024-10-15Z' then 180 else 60 end as is_brief
) as signs
-- A Short is brief, and upright or square.
cross join lateral (select case when aspect_ratio is not null then aspect_ratio <= 1 and is_brief and not is_live end as is_short) as guess
where removed_at is null;
