import { playlistItemSchema, playlistSchema } from '../schema/playlist.ts';
import { type Cursor, keyOf } from '../warehouse/pipeline/cursors.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import { readResource } from '../warehouse/pipeline/resources.ts';
import {
  currentPlaylistIds,
  notePlaylistRead,
  ownersPlaylistIds,
  playlistChecks,
  removeItemsOfRemovedPlaylists,
} from '../warehouse/youtube/playlists.ts';
import type { Loader } from './paging/loader.ts';
import type { Seen } from './paging/marking.ts';
import { snapshot } from './paging/snapshot.ts';
import type { TimeBox } from './paging/time-box.ts';

/** A sync reads this many pages of playlists, and more only if their number has changed. */
const PAGES_PER_SYNC = 2;

interface ItemsState extends Seen {
  itemCount: number | null;
}

export const playlistItems = snapshot<'playlist_items', ItemsState>({
  kind: 'playlistItems',
  rank: 1,
  method: 'playlistItems.list',
  params: ({ subject }) => ({ part: 'snippet,contentDetails,status', playlistId: subject, maxResults: 50 }),
  table: 'playlist_items',
  schema: playlistItemSchema,
  subjectColumn: 'playlist_id',
  // The length is noted after a refusal too, so that it is the gap that says when to ask again.
  async end({ subject: playlist_id, state }, ending, { channelId: channel_id }) {
    const check = { playlist_id, channel_id, item_count: state.itemCount };
    return { write: (trx, now) => notePlaylistRead(trx, check, ending === 'finished' ? now : undefined) };
  },
});

interface PlaylistsState extends Seen {
  /** Read to the end, whatever the total says. */
  isWhole?: boolean;
  /** Read every playlist's items again. */
  rereads?: boolean;
}

export const playlists = snapshot<'playlists', PlaylistsState>({
  kind: 'playlists',
  method: 'playlists.list',
  params: (_cursor, { channelId }) => ({ part: 'snippet,contentDetails,status', channelId, maxResults: 50 }),
  // YouTube says this of a channel that has never made a playlist.
  emptyOn: ['channelNotFound'],
  table: 'playlists',
  schema: playlistSchema,
  spare: async ({ isOwnView }, _rejected, { db, channelId }) => (isOwnView ? [] : ownersPlaylistIds(db, channelId)),
  async follow(rows, page, { state, tier, paging }, { db, channelId }) {
    const checks = await playlistChecks(db, channelId);
    const lengths = new Map(checks.map((check) => [check.playlist_id, check.item_count]));
    const lengthRead = (id: string) => (lengths.has(id) ? lengths.get(id) : 0);
    const changed = rows.filter((row) => state.rereads || lengthRead(row.playlist_id) !== (row.item_count ?? null));
    const itemsTier = tier === TIER.sweep ? tier : TIER.backfill;
    const open = changed.map((row) =>
      playlistItems.cursor(itemsTier, { itemCount: row.item_count ?? null }, row.playlist_id),
    );
    if (state.isWhole || (paging?.pages ?? 0) + 1 !== PAGES_PER_SYNC) return { open };

    const known = new Set(await currentPlaylistIds(db, channelId));
    if (!page.isOwnView) for (const id of await ownersPlaylistIds(db, channelId)) known.delete(id);
    const seen = [...(state.seen ?? []), ...rows.map((row) => row.playlist_id)];
    return { open, stop: page.total === known.size && seen.every((id) => known.has(id)) };
  },
  end: async (_cursor, ending, { channelId }) =>
    ending === 'finished' ? { write: (trx, now) => removeItemsOfRemovedPlaylists(trx, channelId, now) } : {},
});

/** A cursor's rank is the time of the last reading, so the oldest goes first. */
async function sweepOf(box: TimeBox): Promise<Cursor[]> {
  const { db, channelId, staleBefore, briefing } = box;
  const { read_whole_at: listedAt } = await readResource(db, channelId, 'playlists');
  const stale = (await playlistChecks(db, channelId)).filter(({ read_at }) => read_at < staleBefore);
  const hidden =
    stale.length === 0 || (await box.seesPrivate('playlistItems.list')) ? [] : await ownersPlaylistIds(db, channelId);
  const listings = stale.map((check) =>
    playlistItems.cursor(TIER.sweep, { itemCount: check.item_count }, check.playlist_id, +check.read_at),
  );
  return [
    ...listings.filter((listing) => !hidden.includes(listing.subject) && !briefing.gapSubjects.has(keyOf(listing))),
    ...(listedAt && listedAt < staleBefore ? [playlists.cursor(TIER.sweep, { isWhole: true }, '', +listedAt)] : []),
  ];
}

export const loadPlaylists: Loader = {
  begin: ({ rereads, state }) => [
    playlists.cursor(rereads ? TIER.backfill : TIER.fresh, { rereads, isWhole: rereads || !state.read_whole_at }),
  ],
  async load(box) {
    await box.read(playlists, playlistItems);
    if (box.part !== 'all') return;
    const open = box.briefing.isDue ? await sweepOf(box) : [];
    await box.finish(open.length > 0 ? { open } : undefined);
  },
};
