-- The role that asks. Unlike current_user, it stays the same inside a function that runs as its owner.
create or replace function pipeline.caller() returns name language sql stable parallel safe
return coalesce(nullif(current_setting('role'), 'none')::name, session_user);
