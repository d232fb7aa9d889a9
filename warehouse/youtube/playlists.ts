import type { Db, Tables } from '../database.ts';
import { insertRows, selectFor, valuesOf } from '../queries.ts';
import { remove } from './upsert.ts';

/** For each playlist whose items have been read: when that was, and how many it had. */
export const playlistChecks = (db: Db, channelId: string) =>
  selectFor(db, 'pipeline.playlist_checks', channelId).selectAll().execute();

const current = (db: Db, channelId: string) =>
  selectFor(db, 'youtube.playlists', channelId, { removed_at: null }).select('playlist_id');

export const currentPlaylistIds = (db: Db, channelId: string) => valuesOf(current(db, channelId));

/** The current playlists that only the channel's own grant lists. */
export const ownersPlaylistIds = (db: Db, channelId: string): Promise<string[]> =>
  valuesOf(current(db, channelId).where('privacy_status', 'in', ['private', 'unlisted']));

/** Without `readAt` the listing did not finish, and the items are no fresher than they were. */
export function notePlaylistRead(db: Db, check: Omit<Tables['pipeline.playlist_checks'], 'read_at'>, readAt?: Date) {
  const row = { ...check, read_at: readAt ?? new Date(0) };
  const updated: (keyof typeof row)[] = readAt ? ['item_count', 'read_at'] : ['item_count'];
  return insertRows(db, 'pipeline.playlist_checks', [row], ['playlist_id'], updated);
}

export async function removeItemsOfRemovedPlaylists(trx: Db, channelId: string, now: Date): Promise<void> {
  const removed = selectFor(trx, 'youtube.playlists', channelId)
    .select('playlist_id')
    .where('removed_at', 'is not', null);
  const unchecked = trx
    .deleteFrom('pipeline.playlist_checks')
    .where('playlist_id', 'in', removed)
    .returning('playlist_id');
  await remove(trx, 'playlist_items', 'playlist_id', await valuesOf(unchecked), now);
}

/** The stored videos that a channel's playlist holds now, or that a followed playlist has brought in. */
export function storedVideosOfPlaylist(db: Db, playlistId: string): Promise<string[]> {
  const listed = db
    .selectFrom('youtube.playlist_items')
    .select('video_id')
    .where('playlist_id', '=', playlistId)
    .where('removed_at', 'is', null);
  const followed = db.selectFrom('pipeline.followed_videos').select('video_id').where('playlist_id', '=', playlistId);
  return valuesOf(db.selectFrom('youtube.videos').select('video_id').where('video_id', 'in', listed.union(followed)));
}
