--: One row per Pacific day, channel and method that spent units.
create or replace view reporting.quota_daily as
select
  day, --: The quota day, in Pacific time.
  nullif(channel_id, '') as channel_id, --: The channel. NULL for calls that belong to none, such as resolving a handle.
  bucket, --: shared, statistics for videos.batchGetStats, or analytics for the Analytics API.
  method, --: The API method.
  sum(calls) as calls, --: HTTP attempts, retries included.
  sum(units) as units, --: Units spent. Those of a killed process's last second are only in pipeline.quota_ledger.
  channel_handle --: The channel's handle.
from pipeline.quota_usage
left join pipeline.channel_handles using (channel_id)
group by 1, 2, 3, 4, channel_handle;
