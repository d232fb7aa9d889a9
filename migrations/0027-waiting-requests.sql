-- The requests that are to be begun again once the resource's work under way has ended.
alter table pipeline.resources add column waiting jsonb[];
-- A backfill has met unfinished history since the resource was last current.
alter table pipeline.resources add column is_asked_again boolean not null default false;
-- What the latest pass that joined others was asked for, in case Temporal plans that pass again.
alter table pipeline.channels add column last_pass jsonb;
