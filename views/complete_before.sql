-- Postgres tells the start of a transaction only to the role that runs it, so this runs as the warehouse's owner.
create or replace function pipeline.complete_before() returns timestamptz language sql stable security definer
return (
  with sessions as (
    select * from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()
  ),
  starts as (
    select now() as started_at
    union all
    -- A backup and the building of an index can take hours, and write no row.
    select xact_start from sessions
    where backend_type = 'client backend' and pg_has_role(usesysid, current_user, 'member')
      and application_name <> 'tubewell backup' and pid not in (select pid from pg_stat_progress_create_index)
    union all
    -- Any other role's transaction counts once it has begun to write here. If its start is hidden, no time is safe.
    select case when coalesce(state, 'disabled') = 'disabled' then '-infinity' else xact_start end from sessions
    where pid in (
      select pid from pg_locks join pg_class as c on c.oid = relation
      where mode = 'RowExclusiveLock' and relkind = 'r' and relnamespace::regnamespace::text in ('youtube', 'analytics'))
  )
  -- A replica knows nothing of the primary's open transactions.
  select min(started_at) from starts where not pg_is_in_recovery()
);
