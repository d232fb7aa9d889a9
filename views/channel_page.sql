--: One row per thing that a current section of a channel's page features, or one for a section that YouTube fills itself.
create or replace view reporting.channel_page as
select
  s.channel_id, --: The channel.
  s.section_id, --: The section.
  s.position, --: Its place on the page, from 0.
  s.type, --: Its type.
  s.title, --: Its heading, for types that have their own.
  featured.kind as featured_kind, --: playlist or channel.
  featured.place as featured_position, --: The place within the section, from 1.
  featured.id as featured_id, --: The id of the playlist or channel.
  coalesce(p.title, c.title) as featured_title, --: Its title, if it is in the warehouse.
  (select handle from youtube.channels as named where named.channel_id = s.channel_id) as channel_handle --: The channel's handle.
from youtube.channel_sections as s
left join lateral (
  select 'playlist' as kind, id collate "C" as id, place from unnest(s.playlist_ids) with ordinality as playlists (id, place)
  union all
  select 'channel', id collate "C", place from unnest(s.featured_channel_ids) with ordinality as channels (id, place)
) as featured on true
left join youtube.playlists as p on p.playlist_id = featured.id
left join youtube.channels as c on c.channel_id = featured.id
where s.removed_at is null;
