--: The day of a moment in Pacific time, by which YouTube keeps an owner's figures.
create or replace function pipeline.pacific_day(moment timestamptz) returns date
language sql immutable parallel safe
return (moment at time zone 'America/Los_Angeles')::date;
