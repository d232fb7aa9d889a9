--: One row per key that was deleted from a table of youtube or analytics in the last 30 days. It may have been loaded again since.
create or replace view reporting.erasures as
select
  table_name, --: The table, such as youtube.comments.
  key, --: The row's key, by column name. For a table of the Reporting API it is channel_id and date, and stands for all rows of that day.
  erased_at --: When it was deleted, by the clock of Postgres.
from pipeline.erasures;
