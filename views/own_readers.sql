-- The client's readers that the caller is, or inherits from.
create or replace function pipeline.own_readers() returns table (label_keys text[], channels_changed_at timestamptz)
language sql stable parallel safe
begin atomic
  select r.label_keys, r.channels_changed_at from pipeline.readers as r
  where pg_has_role(pipeline.caller(), to_regrole(r.role_name), 'usage') and not pg_has_role(pipeline.caller(), current_user, 'usage');
end;
