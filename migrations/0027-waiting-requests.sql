-- The requests that are to be begun again once the resource's work under way has ended.
alter table pipeline.resources add column waiting jsonb[];
-- When a backfill last met unfinished history. NULL once the resource is current.
alter table pipeline.resources add column asked_again_at timestamptz;
-- What the latest pass that joined others was asked for, in case Temporal plans that pass again.
alter table pipeline.channels add column last_pass jsonb;
