--: One row per open gap that needs a person, with the kind of problem that it is and the time during which it counts.
create or replace view pipeline.gap_problems as
with sorted as (
  select
    g.channel_id, g.resource, g.subject, g.detail, g.noticed_at, g.missed_from, g.missed_until,
    g.subject !~ ' ' or g.subject = 'analytics channel_days' as is_whole_resource,
    g.noticed_at <= c.dismissed_at as was_dismissed,
    case
      when g.missed_from is not null then 'data_lost'
      when g.reason = 'emptyAnswer' then 'empty_answer'
      when g.subject = 'channel' and g.reason = 'channelNotFound' then 'channel_gone'
      when g.reason = 'grantDead' then 'grant_dead'
      when g.subject ~ '^owner\M' or g.reason in ('grantRefused', 'youtubeSignupRequired') then 'grant_unusable'
      when g.reason in ('accessNotConfigured', 'SERVICE_DISABLED') then 'api_not_enabled'
      when g.is_failure then 'failing'
      else 'refused'
    end as kind
  from pipeline.gaps as g
  join pipeline.channels as c on c.channel_id = g.channel_id and c.is_tracked
  left join pipeline.resources as r on r.channel_id = g.channel_id and r.resource = g.resource
  where g.filled_at is null
    -- YouTube's own limits, a recording that began after its stream, and what the owner never granted.
    and g.reason not in ('listingCutShort', 'joinedLate', 'scopeNotGranted', 'insufficientPermissions', 'ACCESS_TOKEN_SCOPE_INSUFFICIENT')
    -- A resource that is now skipped for another reason, such as a sign-out, is not asked for again.
    and (r.skip_reason is null or strpos(g.detail, r.skip_reason) > 0 or g.missed_from is not null or g.resource in ('channel', 'videos'))
)
select
  channel_id, resource, subject, kind, detail, noticed_at, missed_from, missed_until, dismissable.is_dismissable,
  -- One refused video or playlist is most often being deleted, and the next sync closes its gap.
  case when not is_whole_resource and (kind = 'refused' or kind = 'failing' and resource in ('reports', 'analytics'))
    then noticed_at + interval '24 hours' else '-infinity' end as opens_at,
  case when kind = 'data_lost' then noticed_at + interval '168 hours' else 'infinity' end as closes_at
from sorted
cross join lateral (
  select kind in ('data_lost', 'refused', 'api_not_enabled') or kind = 'failing' and not is_whole_resource as is_dismissable
) as dismissable
where not (dismissable.is_dismissable and coalesce(was_dismissed, false));
