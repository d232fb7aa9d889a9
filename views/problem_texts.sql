--: The rows of pipeline.problem_causes, each with its words and its cure.
create or replace view pipeline.problem_texts as
select
  p.channel_id, p.resource, p.kind, p.since, p.opens_at, p.closes_at, y.title, y.handle,
  case p.kind
    when 'failing' then 'Syncing fails. ' || p.detail
    when 'api_not_enabled' then format('The %s is not enabled for the Google Cloud project.', api.name)
    when 'grant_dead' then case when network[1] is not null then format('The grant of the content owner %s has expired or was revoked', network[1])
      when p.channel_id is null then 'Google does not accept YOUTUBE_REFRESH_TOKEN' else 'The owner''s grant has expired or was revoked' end
      || ', so what only an owner may read is not loaded. An OAuth app in Testing loses its grants after 7 days.'
    when 'grant_ending' then format('Google ends the %sowner''s grant at %s. An OAuth app in Testing loses its grants after 7 days, so publish the app first.',
      case when network is not null then 'content ' end, coalesce(network[2], p.detail))
    when 'grant_unusable' then 'The owner''s grant cannot be used. ' || p.detail
    when 'grant_for_other_channel' then format('YOUTUBE_REFRESH_TOKEN is for another channel, %s, which is not registered. A personal channel may have been picked in place of a brand''s.', p.detail)
    when 'refused' then 'YouTube refuses some or all of this data. ' || p.detail
    when 'empty_answer' then case p.resource when 'channel' then 'YouTube does not find the channel.' else 'YouTube answers with an empty list, though the channel is known to have such items.' end
      || ' Nothing is marked as gone unless that lasts for 3 days.'
    when 'data_lost' then 'Data was lost for good. ' || p.detail
    when 'unreadable' then 'Many items could not be read, so YouTube''s API may have changed. They are in pipeline.rejected_items.'
    else p.detail
  end as message,
  case p.kind
    when 'failing' then format('Run `%s%s` to try again.', sync.command, case when p.can_be_dismissed then ' --retry' end)
    when 'stale' then format('Run `%s`, and keep Tubewell running or run it from cron.', sync.command)
    when 'api_not_enabled' then format('Enable it at https://console.cloud.google.com/apis/library/%s.googleapis.com and run `%s`.', api.id, sync.command)
    when 'grant_dead' then case when p.channel_id is null and network is null then 'Run `tubewell auth login`, and unset YOUTUBE_REFRESH_TOKEN.'
      else renewal.cure end
    when 'grant_ending' then renewal.cure
    when 'channel_joined' then 'Run `tubewell network add` to register the new channels.'
    when 'channel_left' then format('Run `tubewell channels remove %1$s` to stop syncing it, or `tubewell auth invite %1$s` to ask its owner for a grant.', p.channel_id)
    when 'grant_for_other_channel' then 'Run `tubewell auth login`, pick the right channel, and unset YOUTUBE_REFRESH_TOKEN.'
    when 'refused' then format('Run `%s --retry` once the cause is mended.', sync.command)
    when 'empty_answer' then format('Look at the channel on YouTube, and run `%s` to ask again.', sync.command)
    when 'channel_gone' then format('Run `tubewell channels remove %s` to stop syncing it. Its data stays.', p.channel_id)
    when 'data_lost' then format('Run `tubewell dismiss %s --kind data_lost` once you have taken note. Keeping Tubewell running prevents most such losses.', p.channel_id)
    when 'unreadable' then format('Upgrade Tubewell, and run `%s`.', case when c.is_partial then sync.command
      else format('tubewell backfill %s --only %s', p.channel_id, replace(p.resource, 'live_chat', 'channel')) end)
    when 'alerts_failing' then 'Check the address, and run `tubewell alerts test`.'
    else format('Correct that, and run `%s`.', sync.command)
  end || case when p.can_be_dismissed and p.kind <> 'data_lost' then format(' To accept it as it is, run `%s`.', concat_ws(' ', 'tubewell dismiss', p.channel_id, '--kind', p.kind)) else '' end as cure
from pipeline.problem_causes as p
left join youtube.channels as y on y.channel_id = p.channel_id
left join pipeline.channels as c on c.channel_id = p.channel_id
left join credentials.grants as g on g.channel_id = p.channel_id
cross join lateral regexp_match(p.detail, '^content owner (\S+) ?(.*)') as network
-- One sign-in renews all of a content owner's channels.
cross join lateral (
  select format('Run `tubewell auth login %1$s --renew`, or `tubewell auth invite %1$s --renew` if the owner is elsewhere.',
    coalesce('--content-owner=' || coalesce(network[1], g.content_owner), p.channel_id)) as cure
) as renewal
-- To sync a channel that is known in part by its name would load all of it.
cross join lateral (
  select concat_ws(' ', 'tubewell', case when c.is_partial then 'videos sync' else concat_ws(' ', 'sync', p.channel_id) end) as command
) as sync
cross join lateral (
  select
    case p.resource when 'analytics' then 'YouTube Analytics API' when 'reports' then 'YouTube Reporting API' else 'YouTube Data API v3' end as name,
    case p.resource when 'analytics' then 'youtubeanalytics' when 'reports' then 'youtubereporting' else 'youtube' end as id
) as api;
