import { type RawBuilder, sql } from 'kysely';
import { OWNER_RESOURCES } from '../common/resources.ts';
import { DAY, plus } from '../common/time.ts';
import { VIDEO_TABLES } from './analytics/tables.ts';
import type { Db } from './database.ts';
import { anyOf, rehearsable, rowsOf } from './queries.ts';
import { forgetReadings, type Loss, parentIfCurrent } from './refetch.ts';
import { FILE_LEVEL } from './youtube/members.ts';

export const RETENTION_DAYS = 30;

export type Cause = 'not refreshed' | 'grant ended';

interface Rule {
  table: string;
  cause: Cause;
  /** Picks rows of `table`, which is aliased `t`. */
  where: RawBuilder<unknown>;
}

export interface Finding {
  channel_id: string;
  table: string;
  cause: Cause;
  rows: number;
}

/** Tables that only an owner's grant can fill. */
const OWNER_TABLES = [
  'members',
  'member_levels',
  'membership_levels',
  'super_chat_events',
  'live_broadcasts',
  'live_streams',
  'caption_tracks',
  'caption_cues',
  'held_comments',
];

export async function tablesWithChannelId(db: Db, schemas: string[]): Promise<string[]> {
  const rows = await rowsOf(
    db,
    sql<{ name: string }>`
    select c.relnamespace::regnamespace::text || '.' || c.relname as name
    from pg_class as c join pg_attribute as a on a.attrelid = c.oid and a.attname = 'channel_id'
    where c.relkind = 'r' and c.relnamespace::regnamespace::text = any (${schemas}::text[])
    order by 1
  `,
  );
  return rows.map(({ name }) => name);
}

/** What the owner brought in a file is no data of the API's, and could not be brought again. */
const IMPORTED: Record<string, RawBuilder<unknown>> = {
  'youtube.members': sql`t.source = 'file'`,
  'youtube.member_levels': sql`t.spell_id in (select spell_id from youtube.members)`,
  'youtube.membership_levels': sql`starts_with(t.level_id, ${FILE_LEVEL})`,
};

async function rulesAt(db: Db, now: Date): Promise<Rule[]> {
  const limit = plus(now, -RETENTION_DAYS * DAY);
  const old = (column: string) => sql`${sql.ref(column)} < ${limit}`;
  const videoSince = (column: string) =>
    sql`exists (select from pipeline.video_checks as c where c.video_id = t.video_id and c.${sql.id(column)} >= ${limit})`;
  const resourceSince = (resource: string) =>
    sql`exists (select from pipeline.resources as r where r.channel_id = t.channel_id and r.resource = ${resource} and r.read_whole_at >= ${limit})`;
  // An unchanged row is not rewritten, so its age is that of the last reading that covered it. A removed row is never read again.
  const stale = (refreshed: RawBuilder<unknown>, removal = 'removed_at') =>
    sql`${old('t.changed_at')} and (t.${sql.id(removal)} is not null or not ${refreshed})`;
  const playlistSince = sql`exists (select from pipeline.playlist_checks as c where c.playlist_id = t.playlist_id and c.walked_at >= ${limit})`;
  const hasGrant = sql`t.channel_id in (
    select channel_id from pipeline.channels where grant_ended_at is null
      and channel_id in (select channel_id from credentials.grants union select channel_id from credentials.environment_owners))`;
  const superseded = (table: string, key: string) =>
    sql`exists (select from ${sql.table(table)} as later where later.${sql.id(key)} = t.${sql.id(key)} and later.observed_at > t.observed_at and ${old('later.observed_at')})`;
  const orphan = (table: string, key: string) =>
    sql`not exists (select from ${sql.table(table)} as p where p.${sql.id(key)} = t.${sql.id(key)})`;

  // In the order of deletion: what hangs on a deleted row follows it.
  const notRefreshed: Record<string, RawBuilder<unknown>> = {
    'youtube.comments': stale(videoSince('walked_at')),
    'youtube.held_comments': stale(resourceSince('held_comments')),
    'youtube.videos': stale(videoSince('read_at')),
    'youtube.playlist_items': stale(playlistSince),
    'youtube.playlists': stale(resourceSince('playlists')),
    'youtube.channel_sections': stale(resourceSince('sections')),
    'youtube.membership_levels': stale(resourceSince('members')),
    'youtube.members': stale(resourceSince('members'), 'left_at'),
    'youtube.member_levels': orphan('youtube.members', 'spell_id'),
    'youtube.super_chat_events': old('t.changed_at'),
    'youtube.live_chat_messages': old('t.changed_at'),
    'youtube.live_broadcasts': stale(resourceSince('broadcasts')),
    'youtube.live_streams': stale(resourceSince('streams')),
    'youtube.caption_tracks': stale(videoSince('captions_read_at')),
    'youtube.caption_cues': orphan('youtube.caption_tracks', 'caption_id'),
    'youtube.video_versions': sql`${superseded('youtube.video_versions', 'video_id')} or ${orphan('youtube.videos', 'video_id')}`,
    'youtube.channel_versions': superseded('youtube.channel_versions', 'channel_id'),
    'youtube.video_statistics': sql`not ${hasGrant} and ${superseded('youtube.video_statistics', 'video_id')} or ${orphan('youtube.videos', 'video_id')}`,
    ...Object.fromEntries(VIDEO_TABLES.map((table) => [table, orphan('youtube.videos', 'video_id')])),
    'youtube.channel_statistics': sql`not ${hasGrant} and ${superseded('youtube.channel_statistics', 'channel_id')}`,
    'youtube.live_viewer_samples': sql`not ${hasGrant} and ${old('t.observed_at')}`,
    'pipeline.rejected_items': old('t.rejected_at'),
  };
  const grantEnded = sql`t.channel_id in (select channel_id from pipeline.channels where grant_ended_at is not null)`;
  const ownerTables = [
    ...OWNER_TABLES.map((name) => `youtube.${name}`),
    ...(await tablesWithChannelId(db, ['analytics'])),
  ];
  const ofPrivateVideo = sql`t.video_id in (select video_id from youtube.videos where privacy_status = 'private')`;
  const ofOwnersPlaylist = sql`t.playlist_id in (select playlist_id from youtube.playlists where privacy_status <> 'public')`;
  const privateRows = {
    'youtube.comments': ofPrivateVideo,
    'youtube.videos': ofPrivateVideo,
    'youtube.playlist_items': ofOwnersPlaylist,
    'youtube.playlists': ofOwnersPlaylist,
  };
  return [
    ...ownerTables.map((table): Rule => ({ table, cause: 'grant ended', where: grantEnded })),
    ...Object.entries(privateRows).map(
      ([table, where]): Rule => ({ table, cause: 'grant ended', where: sql`${grantEnded} and ${where}` }),
    ),
    {
      table: 'pipeline.rejected_items',
      cause: 'grant ended',
      where: sql`${grantEnded} and t.resource = ${anyOf(OWNER_RESOURCES)}`,
    },
    ...Object.entries(notRefreshed).map(([table, where]): Rule => ({ table, cause: 'not refreshed', where })),
  ];
}

/** What YouTube's storage rules ask to be deleted. Nothing is deleted unless `shouldDelete`. */
export async function applyRetention(db: Db, now: Date, shouldDelete: boolean): Promise<Finding[]> {
  const rules = await rulesAt(db, now);
  return rehearsable(db, shouldDelete, async (trx) => {
    // Every commit of a sync locks its channel first, so none can come between a deletion and its being made known.
    if (shouldDelete) await trx.selectFrom('pipeline.channels').orderBy('channel_id').forNoKeyUpdate().execute();
    const findings: Finding[] = [];
    const losses: Loss[] = [];
    for (const { table, cause, where } of rules) {
      const counts = await rowsOf(
        trx,
        sql<{ channel_id: string; rows: number; parents: string[] | null }>`
        with deleted as (delete from ${sql.table(table)} as t where (${where}) and not ${IMPORTED[table] ?? sql`false`} returning channel_id, ${parentIfCurrent(table)} as parent)
        select channel_id, count(*)::int as rows, array_agg(distinct parent) filter (where parent is not null) as parents
        from deleted group by 1 order by 1
      `,
      );
      for (const { channel_id, rows, parents } of counts) {
        findings.push({ channel_id, table, cause, rows });
        losses.push({ channel_id, table, parents: parents ?? [] });
      }
    }
    if (shouldDelete) await forgetReadings(trx, losses, now, plus(now, -RETENTION_DAYS * DAY));
    return findings;
  });
}
