import type { Db } from '../../warehouse/database.ts';
import { type Cursor, dropCursors } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { countVideosFound, staleVideos, storedChannel } from '../../warehouse/youtube/videos.ts';
import { inLookups } from '../../youtube/methods.ts';
import type { Loader } from '../paging/loader.ts';
import { historyOf } from '../paging/overlap.ts';
import { merge, type PageResult } from '../paging/reader.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { statistics, videoLookup } from './lookups.ts';
import { newUploads, uploads } from './uploads.ts';

const SHORTFALL = 'video count';

const uploadsOf = async (db: Db, channelId: string) =>
  (await storedChannel(db, channelId))?.uploads_playlist_id ?? `UU${channelId.slice(2)}`;

const readAll = (box: TimeBox) => box.read(statistics, newUploads, uploads, videoLookup);

/** Compares the channel's video count with the videos found. A shortfall that has grown means one is hiding further down. */
async function checkCount(box: TimeBox): Promise<PageResult> {
  const { db, channelId } = box;
  const { read_whole_at, unlisted_count: known } = await readResource(db, channelId, 'videos');
  const counted = (await storedChannel(db, channelId))?.video_count;
  if (!read_whole_at || !counted) return {};
  const found = await countVideosFound(db, channelId);
  const shortfall = Number(counted) - found;
  if (typeof known === 'number' && shortfall > known) {
    const relisting = uploads.cursor(TIER.backfill, { playlistId: await uploadsOf(db, channelId), stopAt: null });
    await box.commit({ open: [relisting], note: { unlisted_count: null } });
    await readAll(box);
    return checkCount(box);
  }
  const note = { unlisted_count: shortfall };
  if (shortfall <= 0) return { note, filled: [SHORTFALL] };
  const detail = `The channel counts ${counted} videos, and ${found} could be found. YouTube lists only the newest 20,000 or so.`;
  return { note, gap: { resource: 'videos', subject: SHORTFALL, reason: 'listingCutShort', detail } };
}

/** A cursor's rank is the time of the last reading, so the oldest goes first. */
async function sweepOf({ db, channelId, staleBefore }: TimeBox): Promise<PageResult> {
  const open: Cursor[] = inLookups(await staleVideos(db, channelId, staleBefore)).map((some) =>
    videoLookup.cursor(TIER.sweep, {}, some.map((row) => row.video_id).join(','), some[0]?.read_at.getTime()),
  );
  const { read_whole_at: listedAt } = await readResource(db, channelId, 'videos');
  if (listedAt && listedAt < staleBefore)
    open.push(uploads.cursor(TIER.sweep, { playlistId: await uploadsOf(db, channelId), stopAt: null }, '', +listedAt));
  // Look-ups left from the last sweep group their ids differently, and would read the same videos twice.
  return { open, write: (trx) => dropCursors(trx, channelId, { kind: videoLookup.kind, tier: TIER.sweep }) };
}

export const loadVideos: Loader = {
  resource: 'videos',
  async begin(asked) {
    const { db, channel, kind, rereads, state } = asked;
    const playlistId = await uploadsOf(db, channel.channel_id);
    const { history, subject } = historyOf(asked);
    const head =
      state.watermark && !rereads ? [newUploads.cursor(TIER.fresh, { playlistId, stopAt: +state.watermark })] : [];
    if (kind === 'poll') return head;
    const whole =
      rereads || !state.read_whole_at ? [uploads.cursor(TIER.backfill, { playlistId, ...history }, subject)] : [];
    return [...head, ...whole, ...(state.watermark ? [statistics.cursor(TIER.fresh, {})] : [])];
  },
  async load(box) {
    await readAll(box);
    if (box.part !== 'all') return;
    // A poll or a range has not read the channel's count again, and leaves the sweep alone.
    await box.finish(box.briefing.isDue ? merge(await checkCount(box), await sweepOf(box)) : undefined);
  },
};
