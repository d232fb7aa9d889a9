import type { Db, Tables } from '../database.ts';
import { insertRows, selectFor, valuesOf } from '../queries.ts';
import { remove } from './upsert.ts';

/** For each playlist whose items have been read: when that was, and how many it had. */
export const playlistChecks = (db: Db, channelId: string) =>
  selectFor(db, 'pipeline.playlist_checks', channelId).selectAll().execute();

export const currentPlaylistIds = (db: Db, channelId: string): Promise<string[]> =>
  valuesOf(selectFor(db, 'youtube.playlists', channelId, { removed_at: null }).select('playlist_id'));

export const notePlaylistWalked = (db: Db, check: Tables['pipeline.playlist_checks']) =>
  insertRows(db, 'pipeline.playlist_checks', [check], ['playlist_id'], ['item_count', 'walked_at']);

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
