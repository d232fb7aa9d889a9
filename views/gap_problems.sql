--: One row per open gap that needs a person, with the kind of problem that it is and the time during which it counts.
create or replace view pipeline.gap_problems as
with sorted as (
  select
    g.channel_id, g.resource, g.subject, g.reason, g.detail, g.noticed_at, g.missed_from, g.missed_until,
    -- The subject of one part is a word, a space and an id, such as "walk <video id>".
    g.subject !~ ' ' or g.subject = 'analytics channel_days' as is_whole_resource,
    r.synced_at is not null as was_read_before,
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
  where g.filled_at is null and not g.is_dismissed
    -- Nobody can cure YouTube's limit on a listing, or a recording that began after its stream.
    and g.reason not in ('listingCutShort', 'joinedLate')
    -- A resource that is now skipped for another reason, such as a sign-out, is not asked for again.
    and (r.skip_reason is null or strpos(g.detail, r.skip_reason) > 0 or g.missed_from is not null or g.resource in ('channel', 'videos'))
)
select
  channel_id, resource, subject, kind, detail, noticed_at, missed_from, missed_until,
  kind in ('data_lost', 'refused', 'api_not_enabled') or kind = 'failing' and not is_whole_resource or reason = 'tokenMissing' as can_be_dismissed,
  -- One refused video or playlist is most often being deleted, and the next sync closes its gap.
  case when not is_whole_resource and (kind = 'refused' or kind = 'failing' and resource in ('reports', 'analytics'))
    then noticed_at + interval '24 hours' else '-infinity' end as opens_at,
  case when kind = 'data_lost' then noticed_at + interval '168 hours' else 'infinity' end as closes_at
from sorted
-- What the owner never granted is no problem.
where reason not in ('scopeNotGranted', 'insufficientPermissions', 'ACCESS_TOKEN_SCOPE_INSUFFICIENT') or is_whole_resource and was_read_before;
