-- A financial report marks the rows of its own month with the word None.
create or replace function pipeline.is_adjustment(adjustment_type text) returns boolean language sql immutable parallel safe
return lower(coalesce(adjustment_type, 'none')) <> 'none';
