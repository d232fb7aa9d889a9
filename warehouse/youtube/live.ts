import { sql } from 'kysely';
import type { Db, Tables } from '../database.ts';
import { anyOf, firstValue, insertRows, selectFor } from '../queries.ts';
import type { Rows } from './tables.ts';

/** The channel whose owner listed this broadcast. */
export const channelOfBroadcast = (db: Db, videoId: string): Promise<string | undefined> =>
  firstValue(db.selectFrom('youtube.live_broadcasts').select('channel_id').where('broadcast_id', '=', videoId));

export const storedPoll = (db: Db, channelId: string, message_id: string) =>
  selectFor(db, 'youtube.live_chat_messages', channelId, { message_id, type: 'pollEvent' })
    .selectAll()
    .executeTakeFirst();

export const recordViewers = (db: Db, sample: Tables['youtube.live_viewer_samples']) =>
  insertRows(db, 'youtube.live_viewer_samples', [sample]);

/**
 * A tombstone takes the place of a deleted message. Its words go, but a payment or a membership still happened, so any
 * message that was more than text keeps its type and amounts.
 */
export async function eraseMessages(db: Db, tombstones: Rows['live_chat_messages'][], now: Date): Promise<void> {
  if (tombstones.length === 0) return;
  const table = 'youtube.live_chat_messages';
  const ids = tombstones.map(({ message_id }) => message_id);
  await db
    .updateTable(table)
    .set({ text: null, other_details: null, erased_at: now, changed_at: now })
    .set('type', sql`case when type = 'textMessageEvent' then 'tombstone' else type end`)
    .where('message_id', '=', anyOf(ids))
    .where('erased_at', 'is', null)
    .execute();
  const unknown = tombstones.map(({ message_id, video_id, channel_id, type, published_at }) => {
    return { message_id, video_id, channel_id, type, published_at, erased_at: now, changed_at: now };
  });
  await insertRows(db, table, unknown);
}
