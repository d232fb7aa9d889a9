-- A trigger sets it, so that no kind of update can forget to.
create or replace function pipeline.stamp_row() returns trigger language plpgsql
as $$ begin new.loaded_at := pg_catalog.clock_timestamp(); return new; end $$;
