--: One row per current video that has a retention curve.
create or replace view reporting.video_retention as
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  (array_agg(audience_watch_ratio order by elapsed_ratio) filter (where elapsed_seconds >= 30))[1]
    as ratio_at_30_seconds, --: How much of the audience is there after the first 30 seconds. NULL for a shorter video.
  max(audience_watch_ratio) filter (where elapsed_ratio = 0.5) as ratio_at_half, --: The same at half its length.
  max(audience_watch_ratio) filter (where elapsed_ratio = 1) as ratio_at_end, --: The same at its end.
  min(elapsed_seconds) filter (where audience_watch_ratio < 0.5) as half_left_seconds, --: Where fewer than half first watch. NULL if half stay to the end.
  (array_agg(elapsed_seconds order by left_ratio desc, elapsed_ratio) filter (where left_ratio > 0))[1]
    as steepest_drop_seconds, --: Where most viewers leave at once.
  max(left_ratio) filter (where left_ratio > 0) as steepest_drop_ratio, --: The part of the audience that leaves there.
  avg(audience_watch_ratio) as average_ratio, --: The curve's average height: how much of the video a view covers.
  avg(audience_watch_ratio) / nullif(avg(channel_median_ratio), 0) as retention_vs_median, --: That over the same of the channel's median curve: above 1 holds viewers better.
  (select handle from youtube.channels as named where named.channel_id = curves.channel_id) as channel_handle, --: The channel's handle.
  (select title from youtube.videos as named where named.video_id = curves.video_id) as video_title --: The video's current title.
from reporting.retention_curves as curves
group by 1, 2;
