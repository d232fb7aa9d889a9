import type * as z from 'zod';
import { sha256 } from '../../common/hash.ts';
import { groupBy } from '../../common/lists.ts';
import { SECOND } from '../../common/time.ts';
import { memberCluesSchema, type memberSchema } from '../../schema/member.ts';
import type { Rejection } from '../../schema/page.ts';
import type { Db } from '../../warehouse/database.ts';
import { currentSpellsOf, type Spell, spellsBegunWithin, spellsOf } from '../../warehouse/youtube/members.ts';

type Member = z.output<typeof memberSchema>;

/** A member who comes without a date is still in the spell that they were in. */
async function withKnownDates(db: Db, channelId: string, members: Member[]): Promise<Member[]> {
  const undated = members.flatMap(({ member_channel_id, member_since }) =>
    member_since ? [] : (member_channel_id ?? []),
  );
  if (undated.length === 0) return members;
  const spells = await currentSpellsOf(db, channelId, undated);
  const dates = new Map(spells.map((spell) => [spell.member_channel_id, spell.member_since?.toISOString()]));
  return members.map((member) => ({
    ...member,
    member_since: member.member_since ?? dates.get(member.member_channel_id),
  }));
}

/** A member has no id. A spell is known by who and since when; those without a profile who joined together are numbered. */
export function newSpellId(channelId: string, who: string | null, since: number, taken: Set<string>): string {
  const idFor = (name: string | number) => sha256(`${channelId} ${name} ${since}`).slice(0, 24);
  let spellId = idFor(who ?? 0);
  for (let twin = 1; !who && taken.has(spellId); twin++) spellId = idFor(twin);
  return spellId;
}

/** An export may only estimate when a spell began, so the API's date can differ for the same spell. */
function isSameSpell({ member_channel_id, member_since }: Member, spell: Spell): boolean {
  const since = Date.parse(member_since ?? '');
  if (Math.abs(since - Number(spell.member_since)) < SECOND) return true;
  return member_channel_id !== null && spell.source === 'file' && !spell.left_at && !(since > Number(spell.changed_at));
}

/** The rows of the API's members. One whom an export has had stays in that spell. */
export async function toSpells(db: Db, members: Member[], channel_id: string, earlier: string[] = []) {
  const taken = new Set(earlier);
  const people = members.flatMap(({ member_channel_id }) => member_channel_id ?? []);
  const exported = groupBy(await spellsOf(db, channel_id, people), (spell) => spell.member_channel_id);
  return (await withKnownDates(db, channel_id, members)).map((member) => {
    const { member_channel_id: who, member_since } = member;
    const known = exported.get(who)?.find((spell) => isSameSpell(member, spell) && (who || !taken.has(spell.spell_id)));
    const spell_id = known?.spell_id ?? newSpellId(channel_id, who, Date.parse(member_since ?? ''), taken);
    taken.add(spell_id);
    return { ...member, spell_id, channel_id, source: 'api' as const };
  });
}

/**
 * The stored spells that a page's unreadable members may be. One who names a channel is that channel's. Any other is
 * placed by its neighbours, since members are listed newest first.
 */
export async function spellsOfRejected(db: Db, channelId: string, items: unknown[], rejected: Rejection[]) {
  if (rejected.length === 0) return [];
  const unreadable = new Set(rejected.map(({ item }) => item));
  const clues = items.map((item) => memberCluesSchema.parse(item));
  const named: string[] = [];
  const spellIds: string[] = [];
  for (const [index, { who }] of clues.entries()) {
    if (!unreadable.has(items[index])) continue;
    if (who) named.push(who);
    else {
      const older = clues.slice(index).find(({ since }) => since);
      const newer = clues.slice(0, index + 1).findLast(({ since }) => since);
      spellIds.push(...(await spellsBegunWithin(db, channelId, older?.since, newer?.since)));
    }
  }
  return [...spellIds, ...(await currentSpellsOf(db, channelId, named)).map(({ spell_id }) => spell_id)];
}
