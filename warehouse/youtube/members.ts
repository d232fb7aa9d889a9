import { sql } from 'kysely';
import { distinctBy } from '../../common/lists.ts';
import type { Db } from '../database.ts';
import { anyOf, hasRows, recordset, rowsOf, selectFor, valuesOf } from '../queries.ts';

type Level = Record<'level_id' | 'name', string | null | undefined>;

/** An export names a level and gives no id, so it has one of ours until the API tells its own. */
export const FILE_LEVEL = 'file:';

export const hasMoreMembersThan = (db: Db, channelId: string, count: number): Promise<boolean> =>
  hasRows(current(db, channelId).offset(count));

const current = (db: Db, channelId: string) => selectFor(db, 'youtube.members', channelId, { left_at: null });

export const currentSpellsOf = (db: Db, channelId: string, memberIds: string[]) =>
  current(db, channelId)
    .select(['spell_id', 'member_channel_id', 'member_since'])
    .where('member_channel_id', '=', anyOf(memberIds))
    .execute();

/** Spells, newest first: the channel's, or only those that an export has had of these people or of nobody known. */
export function spellsOf(db: Db, channelId: string, exportedOf?: string[]) {
  const all = selectFor(db, 'youtube.members', channelId).selectAll().orderBy('left_at', 'desc');
  if (!exportedOf) return all.execute();
  return all
    .where('last_event', 'is not', null)
    .where((eb) => eb('member_channel_id', '=', anyOf(exportedOf)).or('member_channel_id', 'is', null))
    .execute();
}
export type Spell = Awaited<ReturnType<typeof spellsOf>>[number];

export const levelsOf = (db: Db, channelId: string) =>
  selectFor(db, 'youtube.membership_levels', channelId)
    .select(['level_id', 'name'])
    .orderBy('removed_at', 'desc')
    .execute();

/** Gives the levels that only exports have named the ids that the API has for those names. That is no change of level. */
export async function mergeFileLevels(db: Db, channelId: string, levels: Partial<Level>[]) {
  const named = JSON.stringify(distinctBy(levels, ({ level_id }) => level_id));
  const query = sql`
    with merged as (
      delete from youtube.membership_levels as filed using ${recordset('youtube.membership_levels', named)} as given
      where filed.channel_id = ${channelId} and starts_with(filed.level_id, ${FILE_LEVEL})
        and lower(filed.name) = lower(trim(given.name)) and given.level_id is not null
      returning filed.level_id as old_id, given.level_id as new_id
    ),
    members as (update youtube.members set level_id = new_id from merged where channel_id = ${channelId} and level_id = old_id),
    history as (update youtube.member_levels set level_id = new_id from merged where channel_id = ${channelId} and level_id = old_id)
    select from merged`;
  const merged = await rowsOf(db, query);
  if (merged.length === 0) return;
  await sql`
    delete from youtube.member_levels where (spell_id, observed_at) in (
      select spell_id, observed_at from (
        select *, lag(level_id) over (partition by spell_id order by observed_at) as before
        from youtube.member_levels where channel_id = ${channelId}
      ) as history where level_id = before)`.execute(db);
}

/** The current spells that began within these times, either of which may be open, or at a time that is not known. */
export function spellsBegunWithin(db: Db, channelId: string, from = '-infinity', until = 'infinity') {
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
