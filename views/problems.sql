--: One row per channel, resource and kind of problem that needs a person. No rows means that all is well.
create or replace view reporting.problems as
select distinct on (channel_id, resource, kind)
  channel_id, --: The channel, or NULL if it concerns the whole warehouse.
  resource, --: The resource, or NULL if it concerns no single one.
  kind, --: The kind, as one word. The page on running unattended lists them.
  min(since) over (partition by channel_id, resource, kind) as since, --: When it began.
  message, --: What is wrong.
  cure, --: What to do, with a command that can be run as it stands.
  substring(cure from '`([^`]+)`') as command, --: That command alone.
  title, --: The channel's title.
  handle, --: The channel's handle.
  handle as channel_handle --: The channel's handle.
from pipeline.problem_texts as p
where opens_at <= reporting.clock() and reporting.clock() < closes_at
order by channel_id, resource, kind, p.since desc, message;
