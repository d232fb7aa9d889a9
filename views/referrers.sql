--: One row per channel, month and suggesting video or outside site that has been among the month's top 25 of its kind.
create or replace view reporting.referrers as
select
  channel_id, --: The channel.
  month, --: The month's first day.
  name as traffic_source, --: Suggested videos or External, as in traffic_sources.
  referrer, --: The video's id, or the name of the site or app.
  video_title as referrer_title, --: That video's title, if it is in the warehouse.
  views, --: Views that it brought in the month.
  channel_handle --: The channel's handle.
from analytics.referrer_months
join analytics.code_names on (dimension, code) = ('source_type', traffic_source)
left join pipeline.video_titles on video_id = referrer and traffic_source = 'RELATED_VIDEO'
left join pipeline.channel_handles using (channel_id);
