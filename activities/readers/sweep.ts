import type { Resource } from '../../common/resources.ts';
import { DAY } from '../../common/time.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { findStaleWalks } from '../../warehouse/youtube/comment-counts.ts';
import { inLookups } from '../../youtube/methods.ts';
import { commentCheck } from './comment-check.ts';
import { playlistItems, playlists } from './playlists.ts';
import { type Reading, reader } from './reader.ts';
import { uploads } from './uploads.ts';
import { videos } from './videos.ts';
import { walk } from './walk.ts';

/** Leaves nine days of spare quota for everything to be seen within 30. */
export const SWEEP_AFTER_DAYS = 21;

interface SweepState {
  resources: Resource[];
  playlistId: string;
}

type Finder = (reading: Reading, before: Date, state: SweepState) => Promise<Cursor[]>;

/** A cursor's rank is the time of the last reading, so the oldest goes first. */
const FINDERS: Partial<Record<Resource, Finder>> = {
  async videos({ db, channelId }, before, { playlistId }) {
    const stale = await db
      .selectFrom('pipeline.video_checks as c')
      .innerJoin('youtube.videos as v', 'v.video_id', 'c.video_id')
      .select(['c.video_id', 'c.read_at'])
      .where('c.channel_id', '=', channelId)
      .where('c.read_at', '<', before)
      .where('v.removed_at', 'is', null)
      .orderBy('c.read_at')
      .execute();
    const lookups = inLookups(stale).map((some) =>
      videos.cursor(TIER.sweep, {}, some.map((row) => row.video_id).join(','), some[0]?.read_at.getTime()),
    );
    const { read_whole_at: listedAt } = await readResource(db, channelId, 'videos');
    return listedAt && listedAt < before
      ? [...lookups, uploads.cursor(TIER.sweep, { playlistId, stopAt: null }, '', listedAt.getTime())]
      : lookups;
  },

  async comments({ db, channelId, context }, before) {
    const stale = await findStaleWalks(db, channelId, before, context.now());
    return stale.map(({ walkedAt, ...video }) =>
      walk.cursor(TIER.sweep, { ...video, rereads: true }, video.videoId, walkedAt.getTime()),
    );
  },

  async playlists({ db, channelId }, before) {
    const stale = await db
      .selectFrom('pipeline.playlist_checks')
      .selectAll()
      .where('channel_id', '=', channelId)
      .where('walked_at', '<', before)
      .execute();
    const items = stale.map((check) =>
      playlistItems.cursor(TIER.sweep, { itemCount: check.item_count }, check.playlist_id, check.walked_at.getTime()),
    );
    const { read_whole_at: listedAt } = await readResource(db, channelId, 'playlists');
    return listedAt && listedAt < before
      ? [...items, playlists.cursor(TIER.sweep, { isWhole: true }, '', listedAt.getTime())]
      : items;
  },
};

/** Queues a re-read of whatever has gone unread for long, to be paid from spare quota. It finds edits, likes and titles. */
export const sweep = reader<SweepState>({
  kind: 'sweep',
  resource: 'videos',
  after: [...(commentCheck.after ?? []), 'commentCheck', 'playlists', 'playlistItems'],
  async read({ state }, reading) {
    const before = new Date(reading.context.now().getTime() - SWEEP_AFTER_DAYS * DAY);
    const found = await Promise.all(
      state.resources.map((resource) => FINDERS[resource]?.(reading, before, state) ?? []),
    );
    return {
      open: found.flat(),
      // Look-ups left from the last sweep group their ids differently, and would read the same videos twice.
      effects: [
        (trx) =>
          trx
            .deleteFrom('pipeline.cursors')
            .where('channel_id', '=', reading.channelId)
            .where('kind', '=', 'videos')
            .where('tier', '=', TIER.sweep)
            .execute(),
      ],
    };
  },
});
