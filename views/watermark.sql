--: One row per warehouse, which tells an incremental reader where to go on from. Read it in a statement of its own, before the rows.
create or replace view reporting.watermark as
select
  pipeline.complete_before() as complete_before, --: Every row whose loaded_at or erased_at is before this has been committed. NULL on a replica.
  pipeline.changes_kept_from() as changes_kept_from --: A copy whose watermark is before this must be made anew, as after a restore.
;
