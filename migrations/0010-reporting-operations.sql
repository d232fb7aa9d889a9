--: One row per thing that a current section of a channel's page features, or one for a section that YouTube fills itself.
create view reporting.channel_page as
select
  s.channel_id, --: The channel.
  s.section_id, --: The section.
  s.position, --: Its place on the page, from 0.
  s.type, --: Its type.
  s.title, --: Its heading, for types that have their own.
  featured.kind as featured_kind, --: playlist or channel.
  featured.place as featured_position, --: The place within the section, from 1.
  featured.id as featured_id, --: The id of the playlist or channel.
  coalesce(p.title, c.title) as featured_title --: Its title, if it is in the warehouse.
from youtube.channel_sections as s
left join lateral (
  select 'playlist' as kind, id collate "C" as id, place from unnest(s.playlist_ids) with ordinality as playlists (id, place)
  union all
  select 'channel', id collate "C", place from unnest(s.featured_channel_ids) with ordinality as channels (id, place)
) as featured on true
left join youtube.playlists as p on p.playlist_id = featured.id
left join youtube.channels as c on c.channel_id = featured.id
where s.removed_at is null;

--: One row per thing that could not be fetched and is still missing.
create view reporting.open_gaps as
select
  channel_id, --: The channel.
  resource, --: The resource.
  subject, --: The listing or stream that it concerns.
  reason, --: The cause, as one word.
  detail, --: The cause, as a sentence.
  missed_from, --: The start of the time missed, where known.
  missed_until, --: Its end.
  noticed_at --: When it was first noticed.
from pipeline.gaps
where filled_at is null;

--: One row per channel and resource that a sync has tried.
create view reporting.freshness as
select
  r.channel_id, --: The channel.
  r.resource, --: The resource.
  case
    when r.skip_reason is not null then 'skipped'
    when r.synced_at >= r.started_at then 'current'
    when r.synced_at is null then 'backfilling'
    else 'syncing'
  end as state, --: current, backfilling, syncing or skipped.
  r.synced_at, --: The start of the latest sync that finished it.
  r.skip_reason, --: Why the latest sync skipped it.
  (select count(*) from pipeline.cursors as c where c.channel_id = r.channel_id and c.resource = r.resource) as open_cursors, --: Listings and look-ups still to be finished.
  (select count(*) from reporting.open_gaps as g where g.channel_id = r.channel_id and g.resource = r.resource) as open_gaps, --: Gaps not yet filled.
  (select count(*) from pipeline.rejected_items as i where i.channel_id = r.channel_id and i.resource = r.resource) as rejected_items --: Items that failed their schema.
from pipeline.resources as r;

--: One row per Pacific day, channel and method that spent units.
create view reporting.quota_daily as
select
  day, --: The quota day, in Pacific time.
  nullif(channel_id, '') as channel_id, --: The channel. NULL for calls that belong to none, such as resolving a handle.
  bucket, --: shared, or statistics for videos.batchGetStats.
  method, --: The API method.
  sum(calls) as calls, --: HTTP attempts, retries included.
  sum(units) as units --: Units spent. Those of a killed process's last second are only in pipeline.quota_ledger.
from pipeline.quota_usage
group by 1, 2, 3, 4;
