import type { Db, Tables } from '../database.ts';
import { insertRows, selectFor, valuesOf } from '../queries.ts';

/** The channel whose owner listed this broadcast. */
export const channelOfBroadcast = async (db: Db, videoId: string): Promise<string | undefined> =>
  (
    await valuesOf(db.selectFrom('youtube.live_broadcasts').select('channel_id').where('broadcast_id', '=', videoId))
  )[0];

export const storedPoll = (db: Db, channelId: string, message_id: string) =>
  selectFor(db, 'youtube.live_chat_messages', channelId, { message_id, type: 'pollEvent' })
    .selectAll()
    .executeTakeFirst();

export const recordViewers = (db: Db, sample: Tables['youtube.live_viewer_samples']) =>
  insertRows(db, 'youtube.live_viewer_samples', [sample]);
