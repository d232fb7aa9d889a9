--: The time zone that days in this schema follow.
create or replace function reporting.time_zone() returns text
language sql stable parallel safe security definer
return (select time_zone from pipeline.settings);
