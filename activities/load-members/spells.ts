import type { z } from 'zod';
import { sha256 } from '../../common/hash.ts';
import { memberCluesSchema, type memberSchema } from '../../schema/member.ts';
import type { Rejection } from '../../schema/page.ts';
import type { Db } from '../../warehouse/database.ts';
import { currentSpellsOf, spellsBegunWithin } from '../../warehouse/youtube/members.ts';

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
export async function toSpells(db: Db, members: Member[], channel_id: string, earlier: string[] = []) {
  const taken = new Set(earlier);
  return (await withKnownDates(db, channel_id, members)).map((member) => {
    const idFor = (who: string | number) =>
      sha256(`${channel_id} ${who} ${Date.parse(member.member_since ?? '')}`).slice(0, 24);
    let spell_id = idFor(member.member_channel_id ?? 0);
    for (let twin = 1; !member.member_channel_id && taken.has(spell_id); twin++) spell_id = idFor(twin);
    taken.add(spell_id);
    return { ...member, spell_id, channel_id };
  });
}

/**
 * The stored spells that a page's unreadable members may be. One who names a channel is that channel's. Any other is
 * placed by its neighbours, since members are listed newest first.
 */
export async function spellsOfRejected(
  db: Db,
  channelId: string,
  items: unknown[],
  rejected: Rejection[],
): Promise<string[]> {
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
