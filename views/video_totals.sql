--: One row per video that has the owner's figures, over its whole life. Removed videos are kept.
create or replace view reporting.video_totals as
with totals as (
  select
    channel_id, video_id, sum(views)::bigint as views, sum(engaged_views)::bigint as engaged_views, sum(watch_time_minutes) as minutes,
    sum(likes)::bigint as likes, sum(comments)::bigint as comments, sum(shares)::bigint as shares,
    sum(subscribers_gained)::bigint as gained, sum(subscribers_lost)::bigint as lost
  from reporting.watch_time_daily
  where video_id is not null
  group by 1, 2
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  views, --: Views.
  engaged_views, --: Views by the definition from before YouTube changed it.
  minutes as watch_time_minutes, --: Minutes watched.
  likes, --: Likes given, less those taken back.
  comments, --: Comments written.
  shares, --: Shares.
  gained as subscribers_gained, --: New subscribers from the video's watch page.
  lost as subscribers_lost, --: People who unsubscribed there.
  gained - lost as net_subscribers, --: The first less the second, which is what Studio shows as a video's subscribers.
  (gained - lost) * 1000.0 / nullif(views, 0) as net_subscribers_per_thousand_views, --: That for each thousand views.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from totals
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id);
