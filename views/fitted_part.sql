--: One of the parts of a whole, scaled so that they add up to the target exactly. running is the sum of the parts up to this one.
create or replace function pipeline.fitted_part(part numeric, running numeric, whole numeric, target numeric, places integer) returns numeric
language sql immutable parallel safe
return case
  when target <> whole and whole <> 0 then round(running * target / whole, places) - round((running - part) * target / whole, places)
  else part
end;
