-- Workers listen for this, so that a changed schedule reaches Temporal at once.
create or replace function pipeline.announce_schedules() returns trigger language plpgsql
as $$ begin notify tubewell_schedules; return null; end $$;
