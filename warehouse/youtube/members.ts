import type { Db } from '../database.ts';
import { anyOf, hasRows, selectFor } from '../queries.ts';

export const hasMoreMembersThan = (db: Db, channelId: string, count: number): Promise<boolean> =>
  hasRows(selectFor(db, 'youtube.members', channelId, { left_at: null }).offset(count));

/** Someone who begins a spell has left any earlier one. */
export async function closeEarlierSpells(db: Db, spellIds: string[], now: Date): Promise<void> {
  await db
    .updateTable('youtube.members as m')
    .from('youtube.members as later')
    .set({ left_at: now, changed_at: now })
    .where('later.spell_id', '=', anyOf(spellIds))
    .where('m.left_at', 'is', null)
    .whereRef('m.channel_id', '=', 'later.channel_id')
    .whereRef('m.member_channel_id', '=', 'later.member_channel_id')
    .whereRef('m.member_since', '<', 'later.member_since')
    .execute();
}
