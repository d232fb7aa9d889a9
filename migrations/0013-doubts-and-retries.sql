alter table pipeline.video_checks
  -- Why the video's stored comments may be wrong, and since when: a count that may only lag, a change that has not
  -- been found, or rows that are known to be missing.
  add column doubt text check (doubt in ('lag', 'change', 'loss')),
  add column doubted_at timestamptz,
  -- The comment count that the last search for late replies met.
  add column seen_count bigint,
  -- What unlisted_count was before the last walk.
  add column earlier_unlisted_count bigint;
update pipeline.video_checks as c set seen_count = v.comment_count from youtube.videos as v where v.video_id = c.video_id;

alter table pipeline.resources
  -- Since when YouTube's total has differed from the rows by no more than a lag would explain.
  add column doubted_at timestamptz,
  -- All of it has been listed with the channel's own grant, which shows what is private too.
  add column is_own_view boolean not null default false;

--: One row per page of a channel-wide listing that is under way, with its threads. Those that it lacks may be deleted.
create table pipeline.listed_threads (
  channel_id text collate "C" not null references pipeline.channels on delete cascade,
  started_at timestamptz not null,
  thread_ids text[] collate "C" not null
);
create index on pipeline.listed_threads (channel_id);

-- What was refused, to be begun again by the first sync after retry_at.
alter table pipeline.gaps add column cursor jsonb, add column retry_at timestamptz;
update pipeline.gaps
set cursor = jsonb_build_object(
  'kind', split_part(subject, ' ', 1), 'subject', split_part(subject, ' ', 2), 'resource', resource,
  'tier', 1, 'rank', 1, 'failures', 0, 'state', '{}'::jsonb
)
where filled_at is null and subject ~ '^(videos|threadLookup) ';
