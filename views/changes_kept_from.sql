create or replace function pipeline.changes_kept_from() returns timestamptz language sql stable security definer
return greatest(
  (select changes_kept_from from pipeline.settings),
  (select max(channels_changed_at) from pipeline.own_readers())
);
