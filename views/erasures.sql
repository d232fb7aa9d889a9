--: One row per key that was deleted from a table of youtube or analytics in the last 30 days. It may have been loaded again since.
create or replace view reporting.erasures as
select
  table_name, --: The table, such as youtube.comments.
  key, --: The row's key, by column name. For a daily report it is channel_id and date, for a content owner's report content_owner and file_day, and for search terms and referrers it lacks their words. Such a key stands for all rows that have it.
  erased_at --: When it was deleted, by the clock of Postgres.
from pipeline.erasures;
