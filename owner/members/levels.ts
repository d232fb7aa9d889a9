import { sha256 } from '../../common/hash.ts';
import { groupBy } from '../../common/lists.ts';
import { FILE_LEVEL, type Spell } from '../../warehouse/youtube/members.ts';
import { hasNewEvent, type Match } from './match.ts';

interface Level {
  level_id: string | null;
  name: string | null;
}

const keyOf = (name: string | null) => name?.normalize('NFKC').replace(/\s+/g, ' ').trim().toLowerCase();

/** The id of each level that an export names, and the levels that are new or have a new name. */
export function identifyLevels(channel_id: string, matches: Match[], offered: Level[], spells: Spell[]) {
  const known = [...offered, ...spells.map(({ level_id, level_name }) => ({ level_id, name: level_name }))];
  const knownId = (name: string) =>
    known.find((level) => level.level_id && keyOf(level.name) === keyOf(name))?.level_id;
  const groups = groupBy(
    matches.filter(({ member }) => member.level),
    ({ member }) => keyOf(member.level),
  );
  const stillNamed = new Set([...groups.keys()].map((key) => knownId(key ?? '')));

  /** Several members who are all at a new level without having done anything have had theirs renamed. */
  function renamedId(group: Match[]): string | null | undefined {
    const idle = group.flatMap(({ member, spell }) => (spell && !hasNewEvent(member, spell) ? spell.level_id : []));
    return idle.length > 1 && new Set(idle).size === 1 && !stillNamed.has(idle[0]) ? idle[0] : undefined;
  }

  const ids = new Map<string | undefined, string>();
  const changed = [];
  for (const [key, group] of groups) {
    const name = group[0]?.member.level ?? '';
    const level_id = knownId(name) ?? renamedId(group) ?? FILE_LEVEL + sha256(`${channel_id} ${key}`).slice(0, 16);
    if (!knownId(name)) changed.push({ channel_id, level_id, name });
    stillNamed.add(level_id);
    ids.set(key, level_id);
  }
  return { idOf: (name: string) => ids.get(keyOf(name)) ?? null, changed };
}
