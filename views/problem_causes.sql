--: One row per channel, resource and kind of problem, with the time during which it counts. That time may be in the future.
create or replace view pipeline.problem_causes as
with tracked as (
  select * from pipeline.channels where is_tracked
),
failures as (
  select
    channel_id, resource,
    case
      when error_reason in ('accessNotConfigured', 'SERVICE_DISABLED') then 'api_not_enabled'
      when error_reason = 'NeedsSetup' then 'needs_setup'
      else 'failing'
    end as kind,
    coalesce(failing_since, started_at) as since, error as detail, false as can_be_dismissed,
    '-infinity'::timestamptz as opens_at, 'infinity'::timestamptz as closes_at
  from pipeline.resources join tracked using (channel_id)
  where error is not null
),
owned as (
  select channel_id from credentials.grants union select channel_id from credentials.environment_owners
),
sharers as (
  select channel_id, content_owner from credentials.grants join tracked using (channel_id) where content_owner is not null
),
gaps as materialized (
  select * from pipeline.gap_problems
),
missing_channels as (
  select channel_id from gaps where subject = 'channel' and kind in ('empty_answer', 'channel_gone')
),
of_gaps as (
  select
    -- A token that never worked is not known to be any channel's.
    case when kind !~ '^grant' or channel_id in (select channel_id from owned) then channel_id end as channel_id,
    case when kind !~ '^grant' then resource end as resource,
    kind, noticed_at,
    detail || case when resource <> 'reports' and missed_from is not null
      then format(' The time from %s to %s is missing.',
        to_char(missed_from at time zone reporting.time_zone(), 'YYYY-MM-DD HH24:MI'),
        to_char(missed_until at time zone reporting.time_zone(), 'YYYY-MM-DD HH24:MI'))
      else '' end,
    can_be_dismissed, opens_at, closes_at
  from gaps
  -- All else follows from the channel's absence.
  where (subject = 'channel' or kind not in ('empty_answer', 'refused') or channel_id not in (select channel_id from missing_channels))
    -- A channel with a grant of its own may have been reading its content owner's files when that owner's grant died.
    and not (kind = 'grant_dead' and subject ~ '^network|content_owner_' and channel_id not in (select channel_id from sharers))
),
faults as (
  select * from failures union all select * from of_gaps
),
stale_times as (
  select channel_id, resource, allowance, stale_at from pipeline.stale_times join tracked using (channel_id)
  union all
  select channel_id, 'channel', allowance, added_at + allowance from tracked join pipeline.sync_allowances using (channel_id)
  where not exists (select from pipeline.resources as r where r.channel_id = tracked.channel_id)
)
select * from faults
union all
select channel_id, resource, 'stale', stale_at,
  format('No sync has brought it up to date for more than %s days.', floor(extract(epoch from allowance) / 86400))
    || case when channel_id in (select channel_id from pipeline.runs where status = 'paused') then ' Its run is waiting for quota, so the budget may be too small.' else '' end,
  false, stale_at, 'infinity'
from stale_times
where not exists (select from failures as f where f.channel_id = stale_times.channel_id and f.resource = stale_times.resource)
union all
-- The token's channel is not registered, and a channel that is lacks a grant, so the token was probably meant for that one.
select null, null, 'grant_for_other_channel', coalesce(noted_at, now()), channel_id, true, '-infinity', 'infinity'
from credentials.environment_owners
where is_in_use and is_dismissed is not true and channel_id not in (select channel_id from pipeline.channels)
  and exists (select from tracked where channel_id not in (select channel_id from credentials.grants))
union all
-- If a grant is the cause, it has a row already.
select null, null, 'needs_setup', start_failing_since, 'No sync can start. ' || start_error, false, '-infinity', 'infinity'
from pipeline.settings
where start_error is not null and exists (select from tracked) and not exists (select from gaps where kind ~ '^grant')
union all
-- Once Google refuses the grant, it is a dead one.
select channel_id, null, 'grant_ending', expires_at - interval '48 hours',
  to_char(expires_at at time zone reporting.time_zone(), 'YYYY-MM-DD HH24:MI ') || reporting.time_zone(), false, expires_at - interval '48 hours', 'infinity'
from pipeline.grant_ends join tracked using (channel_id)
where grant_ended_at is null
union all
-- A content owner's grant, where no channel's row tells of it. `detail` names that owner.
select null, null, case when grant_ended_at is null then 'grant_ending' else 'grant_dead' end, since,
  concat_ws(' ', 'content owner', content_owner, to_char(expires_at at time zone reporting.time_zone(), 'YYYY-MM-DD HH24:MI ') || reporting.time_zone()),
  false, since, 'infinity'
from pipeline.content_owners as o
join credentials.content_owners using (content_owner)
cross join lateral (select coalesce(grant_ended_at, expires_at - interval '48 hours') as since) as warned
where since is not null and not exists (
  select from sharers as s
  where s.content_owner = o.content_owner and (grant_ended_at is null or channel_id in (select channel_id from gaps where kind = 'grant_dead'))
)
union all
select null, null, 'channel_joined', min(noticed_at),
  format('The content owner %s now manages %s, which Tubewell does not sync.', content_owner,
    case when count(*) > 3 then count(*) || ' more channels' else string_agg(coalesce(handle, channel_id), ', ' order by channel_id) end),
  true, '-infinity', 'infinity'
from pipeline.managed_channels join pipeline.content_owners using (content_owner)
where noticed_at is not null and missing_since is null and not is_dismissed and grant_ended_at is null
  and channel_id not in (select channel_id from pipeline.channels where not is_partial)
group by content_owner
union all
select channel_id, null, 'channel_left', missing_since, format('The content owner %s no longer lists the channel.', content_owner), true, '-infinity', 'infinity'
from pipeline.managed_channels as m join tracked using (channel_id)
where missing_since is not null and not is_dismissed
  and not exists (select from pipeline.managed_channels as other where other.channel_id = m.channel_id and other.missing_since is null)
  and not exists (select from credentials.grants as g where g.channel_id = m.channel_id and g.content_owner is null)
union all
select null, null, 'needs_setup', added_at,
  format('No channel of the content owner %s is synced with its reports, so they are not loaded. `tubewell network add` registers its channels.', content_owner),
  false, added_at + interval '48 hours', 'infinity'
from pipeline.content_owners as o
where grant_ended_at is null and not exists (
  select from pipeline.managed_channels as m join tracked using (channel_id)
  where m.content_owner = o.content_owner and not has_left and not is_partial and 'reports' <> all (skipped)
)
union all
-- A few odd items are usual. A page of them means that the API has changed.
select channel_id, resource, 'unreadable', min(rejected_at), null, true, '-infinity', max(rejected_at) + interval '168 hours'
from pipeline.rejected_items join tracked using (channel_id)
where rejected_at > coalesce(rejections_dismissed_at, '-infinity')
group by channel_id, resource, date_trunc('day', rejected_at, 'UTC') having count(*) >= 50
union all
select null, null, 'alerts_failing', failing_since, format('Alerts to %s are not delivered. %s', host, last_error), false, '-infinity', 'infinity'
from pipeline.webhooks
where format <> 'heartbeat' and failed_at >= failing_since + interval '1 hour';
