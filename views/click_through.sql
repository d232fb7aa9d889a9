--: One row per video and Pacific day on which its thumbnail was shown.
create or replace view reporting.click_through as
select
  channel_id, --: The channel.
  video_id, --: The video.
  date as day, --: The day in Pacific time.
  sum(video_thumbnail_impressions)::bigint as impressions, --: Times the thumbnail was shown.
  sum(video_thumbnail_impressions_ctr * video_thumbnail_impressions)
    / nullif(sum(video_thumbnail_impressions) filter (where video_thumbnail_impressions_ctr is not null), 0)
    as click_through_rate, --: Clicks per impression, as a fraction: 0.05 is 5%. A tiny row can pass 1. Weight it by impressions when you combine rows.
  (select handle from youtube.channels as named where named.channel_id = r.channel_id) as channel_handle, --: The channel's handle.
  (select title from youtube.videos as named where named.video_id = r.video_id) as video_title --: The video's current title.
from pipeline.reach_lines as r
group by 1, 2, 3;
