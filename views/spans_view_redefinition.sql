-- The dates of reporting.view_redefinitions, written out because a stored column cannot read a view.
-- pipeline.video_days stores its results, so a change here needs a migration that works those rows out again.
create or replace function pipeline.spans_view_redefinition(since_at timestamptz, until_at timestamptz) returns boolean
language sql immutable parallel safe
return coalesce(
  since_at < timestamptz '2025-04-01 America/Los_Angeles' and until_at >= timestamptz '2025-03-31 America/Los_Angeles'
  or since_at < timestamptz '2026-08-25 America/Los_Angeles' and until_at >= timestamptz '2026-08-24 America/Los_Angeles',
  false);
