import { NO_OWNER } from '../../activities/channels/owners.ts';
import { newSpellId } from '../../activities/load-members/spells.ts';
import { SetupError } from '../../common/errors.ts';
import { type ExportedMember, mostMonthsBy } from '../../inputs/members/index.ts';
import type { Db } from '../../warehouse/database.ts';
import { ForgottenAuthors } from '../../warehouse/pipeline/forgotten-authors.ts';
import { lockChannel } from '../../warehouse/pipeline/lease.ts';
import { importsOf, noteImport } from '../../warehouse/pipeline/member-imports.ts';
import { noteResource, readResource } from '../../warehouse/pipeline/resources.ts';
import { rehearsable } from '../../warehouse/queries.ts';
import { levelsOf, type Spell, spellsOf } from '../../warehouse/youtube/members.ts';
import type { Rows } from '../../warehouse/youtube/tables.ts';
import { remove, upsert } from '../../warehouse/youtube/upsert.ts';
import { digestOf, startOf } from './exported.ts';
import { identifyLevels } from './levels.ts';
import { type Match, matchSpells } from './match.ts';
import { objectionTo } from './objections.ts';

export interface ImportRequest {
  channelId: string;
  members: ExportedMember[];
  /** When the export was made. Without it, that is taken to be now. */
  asOf?: Date | undefined;
  now: Date;
  force?: boolean | undefined;
  dryRun?: boolean | undefined;
}

export interface MemberChange {
  member_channel_id: string | null;
  member_name: string | null;
  level_name: string | null;
  /** Only for a change of level. */
  old_level_name?: string | null;
}

export interface ImportResult extends Record<'joined' | 'left' | 'changed_level', MemberChange[]> {
  as_of: Date;
  members: number;
  /** No member was known before. */
  is_first: boolean;
  /** The latest import was of this same export. */
  is_repeat: boolean;
}

function rowOf(
  { member, known, spell }: Match,
  channel_id: string,
  level_id: string | null,
  asOf: Date,
  taken: Set<string>,
): Rows['members'] {
  const member_channel_id = member.channelId ?? known?.member_channel_id ?? null;
  // An estimate would count the months of the earlier spell.
  const start = known && member.eventAt ? member.eventAt.getTime() : startOf(member, asOf);
  const since = spell?.member_since ?? (Number.isNaN(start) ? null : new Date(start));
  const spell_id = spell?.spell_id ?? newSpellId(channel_id, member_channel_id, start, taken);
  taken.add(spell_id);
  const staying = spell?.level_id === level_id ? spell : undefined;
  return {
    spell_id,
    channel_id,
    member_channel_id,
    member_name: member.name ?? known?.member_name ?? null,
    member_image_url: known?.member_image_url ?? null,
    level_id,
    level_name: member.level || null,
    accessible_level_ids: staying?.accessible_level_ids ?? [],
    member_since: since?.toISOString() ?? null,
    level_since: (staying?.level_since ?? member.eventAt)?.toISOString() ?? null,
    total_months: member.totalMonths === null ? null : Math.floor(member.totalMonths),
    source: 'file',
    exact_months: member.totalMonths,
    last_event: member.event,
    last_event_at: member.eventAt?.toISOString() ?? null,
  };
}

/** Earlier releases believed months that a spreadsheet had turned into thousands, and worked out a start from them. */
const withoutImpossibleMonths = (spell: Spell, now: Date): Spell =>
  spell.source === 'file' && Number(spell.exact_months) > mostMonthsBy(now)
    ? { ...spell, exact_months: null, member_since: null }
    : spell;

const changeOf = (row: Partial<Record<keyof MemberChange, string | null | undefined>>): MemberChange => ({
  member_channel_id: row.member_channel_id ?? null,
  member_name: row.member_name ?? null,
  level_name: row.level_name ?? null,
});

/** Takes an export for a snapshot of the channel's members, in one transaction. One that seems old or cut short changes nothing. */
export function importMembers(db: Db, request: ImportRequest): Promise<ImportResult> {
  const { channelId, now, force, dryRun } = request;
  return rehearsable(db, !dryRun, async (trx) => {
    // In the order in which `forget` takes its locks.
    const forgotten = await ForgottenAuthors.load(trx);
    if (!(await lockChannel(trx, channelId).executeTakeFirst()))
      throw new SetupError('The channel has just been forgotten.');
    const digest = digestOf(request.members);
    const [last, ...earlier] = await importsOf(trx, channelId);
    const { read_whole_at: knownAt, resource } = await readResource(trx, channelId, 'members');
    const nothing = { joined: [], left: [], changed_level: [], is_first: false };
    if (last?.digest === digest) return { ...nothing, as_of: last.as_of, members: last.members, is_repeat: true };

    const givenAt = request.asOf ?? now;
    const members = request.members.filter(({ channelId }) => !forgotten.isNamedIn(channelId));
    const spells = (await spellsOf(trx, channelId)).map((spell) => withoutImpossibleMonths(spell, now));
    const current = spells.filter(({ left_at }) => !left_at);
    const matches = matchSpells(members, spells, givenAt);
    const [listed, going] = [new Set(matches.map(({ known }) => known)), new Set(matches.map(({ spell }) => spell))];
    const gone = current.filter((spell) => !listed.has(spell));
    const importedAt = earlier.find((each) => each.digest === digest)?.as_of;
    const objection = objectionTo({
      matches,
      current,
      gone,
      asOf: givenAt,
      isDated: !!request.asOf,
      knownAt,
      importedAt,
    });
    if (objection && !force)
      throw new SetupError(`${objection} Nothing was imported. If the file is right, add --force.`);

    // History is kept in the order of the imports.
    const asOf = new Date(Math.max(givenAt.getTime(), Number(knownAt ?? 0) + 1, Number(last?.as_of ?? 0) + 1));
    const levels = identifyLevels(channelId, matches, await levelsOf(trx, channelId), spells);
    const taken = new Set(spells.map(({ spell_id }) => spell_id));
    const rows = matches.map((match) => ({
      ...match,
      row: rowOf(match, channelId, levels.idOf(match.member.level), asOf, taken),
    }));
    const ended = current.filter((spell) => !going.has(spell));
    await upsert(trx, 'membership_levels', levels.changed, asOf);
    const [endedIds, stored] = [ended.map(({ spell_id }) => spell_id), rows.map(({ row }) => row)];
    await remove(trx, 'members', 'spell_id', endedIds, asOf);
    await upsert(trx, 'members', stored, asOf);
    await noteImport(trx, { channel_id: channelId, as_of: asOf, digest, members: members.length });
    await noteResource(trx, channelId, 'members', { read_whole_at: asOf, ...(!resource && { skip_reason: NO_OWNER }) });

    return {
      as_of: asOf,
      members: members.length,
      is_first: spells.length === 0,
      is_repeat: false,
      joined: rows.filter(({ spell }) => !spell || spell.left_at).map(({ row }) => changeOf(row)),
      left: ended.map(changeOf),
      changed_level: rows.flatMap(({ spell, row }) =>
        spell && !spell.left_at && spell.level_id !== row.level_id
          ? { ...changeOf(row), old_level_name: spell.level_name }
          : [],
      ),
    };
  });
}
