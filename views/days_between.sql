-- pipeline.video_days stores its results, so a change here needs a migration that works those rows out again.
create or replace function pipeline.days_between(since_at timestamptz, until_at timestamptz) returns float8
language sql immutable parallel safe
return date_part('epoch', until_at - since_at) / 86400;
