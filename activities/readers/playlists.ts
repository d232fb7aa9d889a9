import { sql } from 'kysely';
import type { z } from 'zod';
import { playlistItemSchema, playlistSchema } from '../../schema/playlist.ts';
import type { Effect } from '../../warehouse/changes.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { ofChannel, type Seen, snapshot } from './snapshot.ts';

/** A sync reads this many pages of playlists, and more only if their number has changed. */
const PAGES_PER_SYNC = 2;

interface ItemsState extends Seen {
  itemCount: number | null;
}

export const playlistItems = snapshot<'playlist_items', z.output<typeof playlistItemSchema>, ItemsState>({
  kind: 'playlistItems',
  resource: 'playlists',
  rank: 1,
  method: 'playlistItems.list',
  params: ({ subject }) => ({ part: 'snippet,contentDetails,status', playlistId: subject, maxResults: 50 }),
  table: 'playlist_items',
  schema: playlistItemSchema,
  subjectColumn: 'playlist_id',
  toRows: (items, { subject }, channel_id) => items.map((item) => ({ ...item, playlist_id: subject, channel_id })),
  async end({ subject, state }, _ending, { channelId }) {
    // Noted after a refusal too, or a private playlist would cost a unit at every sync.
    const noted: Effect = (trx, now) => {
      const values = { item_count: state.itemCount, walked_at: now };
      return trx
        .insertInto('pipeline.playlist_checks')
        .values({ playlist_id: subject, channel_id: channelId, ...values })
        .onConflict((conflict) => conflict.column('playlist_id').doUpdateSet(values))
        .execute();
    };
    return { effects: [noted] };
  },
});

interface PlaylistsState extends Seen {
  /** Read to the end, whatever the total says. */
  isWhole?: boolean;
  /** Read every playlist's items again. */
  rereads?: boolean;
}

export const playlists = snapshot<'playlists', z.output<typeof playlistSchema>, PlaylistsState>({
  kind: 'playlists',
  resource: 'playlists',
  method: 'playlists.list',
  params: (_cursor, { channelId }) => ({ part: 'snippet,contentDetails,status', channelId, maxResults: 50 }),
  table: 'playlists',
  schema: playlistSchema,
  toRows: ofChannel,
  async follow(rows, page, { state, tier, paging }, { db, channelId }) {
    const checks = await db
      .selectFrom('pipeline.playlist_checks')
      .select(['playlist_id', 'item_count'])
      .where('channel_id', '=', channelId)
      .execute();
    const walked = new Map(checks.map((check) => [check.playlist_id, check.item_count]));
    const changed = rows.filter(
      ({ playlist_id, item_count = null }) =>
        state.rereads || (walked.has(playlist_id) ? walked.get(playlist_id) : 0) !== item_count,
    );
    const open = changed.map((row) =>
      playlistItems.cursor(
        tier === TIER.sweep ? tier : TIER.backfill,
        { itemCount: row.item_count ?? null },
        row.playlist_id,
      ),
    );
    if (state.isWhole || (paging?.pages ?? 0) + 1 !== PAGES_PER_SYNC) return { open };

    const stored = await db
      .selectFrom('youtube.playlists')
      .select('playlist_id')
      .where('channel_id', '=', channelId)
      .where('removed_at', 'is', null)
      .execute();
    const known = new Set(stored.map((row) => row.playlist_id));
    const seen = [...(state.seen ?? []), ...rows.map((row) => row.playlist_id)];
    return { open, stop: page.total === known.size && seen.every((id) => known.has(id)) };
  },
  async end(_cursor, ending, { channelId }) {
    const removeTheirItems: Effect = (trx, now) =>
      sql`
      with gone as (
        delete from pipeline.playlist_checks as c using youtube.playlists as p
        where p.playlist_id = c.playlist_id and p.channel_id = ${channelId} and p.removed_at is not null
        returning c.playlist_id
      )
      update youtube.playlist_items set removed_at = ${now}, changed_at = ${now}
      where playlist_id in (select playlist_id from gone) and removed_at is null
    `.execute(trx);
    return ending === 'finished' ? { effects: [removeTheirItems] } : {};
  },
});
