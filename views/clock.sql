--: The time by which problems are judged: now, unless a command has set its own clock for the transaction.
create or replace function reporting.clock() returns timestamptz language sql stable
return coalesce(nullif(current_setting('tubewell.clock', true), '')::timestamptz, now());
