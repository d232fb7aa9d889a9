import { type Expression, sql } from 'kysely';
import type { Resource } from '../common/resources.ts';
import { VIDEO_REPORTS } from '../youtube/analytics.ts';
import { KEYS } from './analytics/tables.ts';
import type { Db } from './database.ts';
import { anyOf, type ChannelTable, deleteFor, selectFor, updateFor } from './queries.ts';
import { noteCommentsLost } from './youtube/comment-counts.ts';
import { refreshVideoDays } from './youtube/statistics.ts';
import { NEVER, noteVideosLost, updateChecks } from './youtube/videos.ts';

/** Rows that retention has deleted from one table of one channel. */
export interface Loss {
  channel_id: string;
  table: string;
  /** Where to ask again for those that YouTube may still have: the ids of videos or playlists, or the channel's. */
  parents: string[];
}

const LISTED_BY: Record<string, { resource: Resource; parent: string; removal?: string }> = {
  'youtube.comments': { resource: 'comments', parent: 'video_id' },
  'youtube.caption_tracks': { resource: 'captions', parent: 'video_id' },
  'youtube.playlist_items': { resource: 'playlists', parent: 'playlist_id' },
  'youtube.videos': { resource: 'videos', parent: 'video_id' },
  'youtube.playlists': { resource: 'playlists', parent: 'channel_id' },
  'youtube.members': { resource: 'members', parent: 'channel_id', removal: 'left_at' },
  'youtube.held_comments': { resource: 'held_comments', parent: 'channel_id' },
  'youtube.live_broadcasts': { resource: 'broadcasts', parent: 'channel_id' },
  'youtube.live_streams': { resource: 'streams', parent: 'channel_id' },
};

/** For a deleted row `t`: what goes into `Loss.parents`. Other tables are read whole at every sync, or never again. */
export function parentIfCurrent(table: string) {
  const { parent, removal = 'removed_at' } = LISTED_BY[table] ?? {};
  return parent ? sql`case when t.${sql.id(removal)} is null then t.${sql.id(parent)} end` : sql`null::text`;
}

/** A listing under way has passed rows that are now gone, so it must not go on to vouch for them. */
async function forgetListing(trx: Db, { channel_id, table, parents }: Loss, now: Date, limit: Date): Promise<void> {
  const { resource, parent } = LISTED_BY[table] ?? {};
  if (!resource || parents.length === 0) return;
  await updateFor(trx, 'pipeline.channels', channel_id)
    .set({ leases: sql`leases - ${resource}::text` })
    .execute();
  const readWhole = updateFor(trx, 'pipeline.resources', channel_id, { resource }).set({ read_whole_at: null });
  if (resource === 'videos') await noteVideosLost(trx, parents);
  if (resource === 'videos' || parent === 'channel_id') {
    await readWhole.execute();
    await updateFor(trx, 'pipeline.cursors', channel_id, { resource, subject: '' })
      .set({ paging: null, state: sql`state - 'seen'` })
      .execute();
    return;
  }
  await deleteFor(trx, 'pipeline.cursors', channel_id, { resource, subject: parents }).execute();
  if (resource === 'playlists')
    await deleteFor(trx, 'pipeline.playlist_checks', channel_id, { playlist_id: parents }).execute();
  if (resource === 'captions') await updateChecks(trx, parents, { captions_signature: null });
  if (resource !== 'comments') return;
  await noteCommentsLost(trx, parents, now);
  // If all have aged, one channel-wide listing is cheaper than a walk of each video. One under way goes on, or a
  // listing that takes over 30 days would never end.
  await readWhole.where('read_whole_at', '<', limit).execute();
}

/** A query under way would note as read the days that it began before, so it is dropped. */
async function forgetAnalytics(trx: Db, channelIds: string[], ended: Expression<unknown>): Promise<void> {
  const isGone = sql<boolean>`report = ${anyOf(VIDEO_REPORTS)} and not exists (select from youtube.videos where video_id = subject)`;
  await updateFor(trx, 'pipeline.channels', channelIds).set({ leases: sql`leases - 'analytics'` }).execute();
  await deleteFor(trx, 'pipeline.cursors', channelIds, { resource: 'analytics' }).execute();
  await deleteFor(trx, 'pipeline.analytics_reads', channelIds)
    .where(sql<boolean>`(channel_id in ${ended} or ${isGone})`)
    .execute();
}

/** Forgets that the deleted rows were read, so that a sync fetches again what it can. */
export async function forgetReadings(trx: Db, losses: Loss[], now: Date, limit: Date): Promise<void> {
  for (const loss of losses) await forgetListing(trx, loss, now, limit);
  const channelsOf = (table: ChannelTable) =>
    losses.filter((each) => each.table === table).map((each) => each.channel_id);
  const checks = 'pipeline.video_checks';
  const ended = trx.selectFrom('pipeline.channels').select('channel_id').where('grant_ended_at', 'is not', null);
  const withFigures = losses.filter(({ table }) => table in KEYS).map(({ channel_id }) => channel_id);
  await forgetAnalytics(trx, withFigures, ended);
  for (const statement of [
    deleteFor(trx, checks, channelsOf('youtube.videos')).where(
      sql<boolean>`read_at <> ${NEVER} and not exists (select from youtube.videos as v where v.video_id = video_checks.video_id)`,
    ),
    trx.deleteFrom('pipeline.report_days').where('channel_id', 'in', ended),
    deleteFor(trx, 'pipeline.video_days', channelsOf('youtube.video_statistics')),
  ]) {
    await statement.execute();
  }
  await refreshVideoDays(selectFor(trx, checks, channelsOf('youtube.video_statistics')));
}
