--: One row per date on which YouTube changed what counts as a view. Series break there.
create or replace view reporting.view_redefinitions as
select
  day, --: The first day of the new definition.
  change --: What changed.
from (values
  (date '2025-03-31', 'Shorts count every start or replay'),
  (date '2026-08-24', 'All formats count from the first frame')
) as changes (day, change);
