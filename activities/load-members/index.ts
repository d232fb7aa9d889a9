import { memberSchema, membershipLevelSchema } from '../../schema/member.ts';
import { parseItems } from '../../schema/page.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { closeEarlierSpells, hasMoreMembersThan, mergeFileLevels } from '../../warehouse/youtube/members.ts';
import type { Rows } from '../../warehouse/youtube/tables.ts';
import { hasReason, skip } from '../../youtube/errors.ts';
import type { Loader } from '../paging/loader.ts';
import { reader, refusalOf } from '../paging/reader.ts';
import { daily, snapshot } from '../paging/snapshot.ts';
import { spellsOfRejected, toSpells } from './spells.ts';

const PAGE = { part: 'snippet', maxResults: 1000 };
/** Up to three pages, a snapshot costs little more than the feed does, and shows departures too. */
const ALWAYS_SNAPSHOT_UP_TO = 3000;
/** 25,000 joins between two syncs; the next snapshot has the rest. */
const MAX_UPDATE_PAGES = 25;

const levels = snapshot({
  kind: 'levels',
  method: 'membershipsLevels.list',
  params: () => ({ part: 'id,snippet' }),
  table: 'membership_levels',
  schema: membershipLevelSchema,
  follow: async (rows, _page, _cursor, { channelId }) => ({ write: (trx) => mergeFileLevels(trx, channelId, rows) }),
});

const levelsIn = (spells: Rows['members'][]) =>
  spells.map(({ level_id, level_name }) => ({ level_id, name: level_name }));

const NOT_ALLOW_LISTED =
  'Google lists members only for projects that a YouTube Partner Manager has allow-listed. `tubewell members import members.csv --channel "@handle"` needs none.';

export const members = snapshot({
  kind: 'members',
  method: 'members.list',
  params: () => ({ ...PAGE, mode: 'all_current' }),
  table: 'members',
  schema: memberSchema,
  complete: (rows, { state }, { db, channelId }) => toSpells(db, rows, channelId, state.seen ?? []),
  follow: async (rows, _page, _cursor, { channelId }) => ({
    write: (trx) => mergeFileLevels(trx, channelId, levelsIn(rows)),
  }),
  lacksIds: true,
  growsAtHead: true,
  expectsItems: (_cursor, { db, channelId }) => hasMoreMembersThan(db, channelId, 0),
  spare: ({ items }, rejected, { db, channelId }) => spellsOfRejected(db, channelId, items, rejected),
  onRefusal: async (cursor, error) =>
    refusalOf(cursor, error.reason === 'forbidden' ? skip(error.reason, NOT_ALLOW_LISTED) : error),
});

/** Joins and upgrades since the last token. Every response has a token, so an empty page is what ends it. */
const memberUpdates = reader<{ token: string | undefined; pages: number }>({
  kind: 'memberUpdates',
  resource: 'members',
  async read(cursor, { youtube, db, channelId }) {
    const { token, pages } = cursor.state;
    const page = await youtube.list('members.list', { ...PAGE, mode: 'updates', pageToken: token }).catch((error) => {
      if (!token || !hasReason(error, 'invalidPageToken')) throw error;
    });
    // An expired token leaves a hole that only a snapshot can fill.
    if (!page)
      return { open: [members.cursor(TIER.fresh, {})], next: { ...cursor, state: { token: undefined, pages } } };

    const { rows, rejected } = parseItems(memberSchema, page.items);
    const spells = await toSpells(db, rows, channelId);
    const spellIds = spells.map((spell) => spell.spell_id);
    const hasMore = page.items.length > 0 && page.nextToken && page.nextToken !== token && pages < MAX_UPDATE_PAGES;
    return {
      rows: { members: spells },
      rejected,
      note: { feed_token: page.nextToken ?? null },
      async write(trx, now) {
        await mergeFileLevels(trx, channelId, levelsIn(spells));
        await closeEarlierSpells(trx, spellIds, now);
      },
      next: hasMore ? { ...cursor, state: { token: page.nextToken, pages: pages + 1 } } : undefined,
    };
  },
});

export const loadMembers: Loader = {
  /** A snapshot at every sync for a small membership. For a large one, a snapshot a day with the feed in between. */
  async begin(asked) {
    const isLarge = await hasMoreMembersThan(asked.db, asked.channelId, ALWAYS_SNAPSHOT_UP_TO);
    // Beside a snapshot the feed starts afresh: its older entries would undo what the snapshot shows.
    const token = (isLarge && !daily(asked).isWhole && asked.state.feed_token) || undefined;
    return [
      levels.cursor(TIER.fresh, {}, 'offered'),
      ...(token ? [] : [members.cursor(TIER.fresh, {})]),
      ...(isLarge ? [memberUpdates.cursor(TIER.fresh, { token, pages: 0 })] : []),
    ];
  },
  load: (box) => box.read(levels, members, memberUpdates).then(() => box.finish()),
};
