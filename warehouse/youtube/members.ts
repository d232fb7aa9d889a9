import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, hasRows, selectFor, valuesOf } from '../queries.ts';

export const hasMoreMembersThan = (db: Db, channelId: string, count: number): Promise<boolean> =>
  hasRows(current(db, channelId).offset(count));

const current = (db: Db, channelId: string) => selectFor(db, 'youtube.members', channelId, { left_at: null });

export const currentSpellsOf = (db: Db, channelId: string, memberIds: string[]) =>
  current(db, channelId)
    .select(['spell_id', 'member_channel_id', 'member_since'])
    .where('member_channel_id', '=', anyOf(memberIds))
    .execute();

/** The current spells that began within these times, either of which may be open, or at a time that is not known. */
export function spellsBegunWithin(
  db: Db,
  channelId: string,
  from = '-infinity',
  until = 'infinity',
): Promise<string[]> {
  const isWithin = sql<boolean>`(member_since between ${from} and ${until}) is not false`;
  return valuesOf(current(db, channelId).select('spell_id').where(isWithin));
}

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
