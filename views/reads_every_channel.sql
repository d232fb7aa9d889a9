-- It is called immutable so that the planner works it out once, and gives other roles plans without any row policy.
-- Postgres plans again when the role changes.
--: False for a client's reader, and for any role that inherits from one.
create or replace function reporting.reads_every_channel() returns boolean language sql immutable parallel safe
return not exists (select from pg_roles where rolname like 'tubewell\_readers\_%' and pg_has_role(pipeline.caller(), oid, 'usage'))
  or pg_has_role(pipeline.caller(), (select nspowner from pg_namespace where nspname = 'youtube'), 'usage');
