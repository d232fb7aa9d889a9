import { groupBy } from '../../common/lists.ts';
import { DAY, MINUTE } from '../../common/time.ts';
import type { ExportedMember } from '../../inputs/members/index.ts';
import type { Spell } from '../../warehouse/youtube/members.ts';
import { MONTH, REJOINED, startOf } from './exported.ts';

/** A row of an export, with what is stored of its member. */
export interface Match {
  member: ExportedMember;
  /** Their latest spell, current or not. */
  known: Spell | undefined;
  /** That spell, if they are still in it. */
  spell: Spell | undefined;
}

/** Whether they have done something since the spell was last seen. A spreadsheet may drop a time's zone. */
export const hasNewEvent = ({ eventAt }: ExportedMember, { last_event_at, member_since }: Spell): boolean =>
  Number(eventAt) > Number(last_event_at ?? member_since ?? Infinity) + DAY;

function hasRejoined(member: ExportedMember, spell: Spell, asOf: Date): boolean {
  if (!hasNewEvent(member, spell)) return false;
  if (spell.left_at || REJOINED.test(member.event)) return true;
  if (member.level !== spell.level_name || member.totalMonths === null || spell.exact_months === null) return false;
  // Months of membership stand still while someone is away.
  return (asOf.getTime() - spell.changed_at.getTime()) / MONTH - (member.totalMonths - spell.exact_months) > 0.25;
}

/** Finds each row's spell by the member's channel. Where either lacks that, it goes by the time of joining, or the name. */
export function matchSpells(members: ExportedMember[], spells: Spell[], asOf: Date): Match[] {
  const byPerson = groupBy(spells, (spell) => spell.member_channel_id);
  const listed = new Set(members.map(({ channelId }) => channelId));
  const unclaimed = new Set(
    spells.filter(({ left_at, member_channel_id: who }) => !left_at && !(who && listed.has(who))),
  );
  const nameless = [...unclaimed].filter(({ member_channel_id }) => !member_channel_id);

  function claim(member: ExportedMember): Spell | undefined {
    const candidates = member.channelId ? nameless.filter((spell) => unclaimed.has(spell)) : [...unclaimed];
    const hasName = (spell: Spell) => member.name !== null && spell.member_name === member.name;
    const hasStart = ({ member_since }: Spell) => Math.abs(Number(member_since) - startOf(member, asOf)) < MINUTE;
    const found =
      candidates.find((spell) => hasName(spell) && hasStart(spell)) ??
      candidates.find((spell) => hasName(spell) || (hasStart(spell) && !spell.member_channel_id));
    if (found) unclaimed.delete(found);
    return found;
  }

  return members.map((member) => {
    const known = (member.channelId ? byPerson.get(member.channelId)?.[0] : undefined) ?? claim(member);
    return { member, known, spell: known && !hasRejoined(member, known, asOf) ? known : undefined };
  });
}
