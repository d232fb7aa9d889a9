--: One row per thing that could not be fetched and is still missing.
create or replace view reporting.open_gaps as
select
  channel_id, --: The channel.
  resource, --: The resource.
  subject, --: The listing or stream that it concerns.
  reason, --: The cause, as one word.
  detail, --: The cause, as a sentence.
  missed_from, --: The start of the time missed, where known.
  missed_until, --: Its end.
  noticed_at, --: When it was first noticed.
  channel_handle --: The channel's handle.
from pipeline.gaps
left join pipeline.channel_handles using (channel_id)
where filled_at is null;
