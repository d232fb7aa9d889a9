import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { staleVideos, storedChannel, videosThatAre } from '../../warehouse/youtube/videos.ts';
import { inLookups } from '../../youtube/methods.ts';
import type { Loader } from '../paging/loader.ts';
import { historyScanOf } from '../paging/overlap.ts';
import { merge, type PageResult } from '../paging/reader.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { findHiddenChanges } from './hidden-changes.ts';
import { lookUpVideos, statistics, videoLookup } from './lookups.ts';
import { newUploads, readVideos, uploads, uploadsOf } from './uploads.ts';

/** A cursor's rank is the time of the last reading, so the oldest goes first. */
async function sweepOf(box: TimeBox): Promise<PageResult> {
  const { db, channelId, staleBefore } = box;
  const stale = await staleVideos(db, channelId, staleBefore, await box.seesPrivate('videos.list'));
  const open: Cursor[] = inLookups(stale).map((some) =>
    videoLookup.cursor(TIER.sweep, {}, some.map((row) => row.video_id).join(','), some[0]?.read_at.getTime()),
  );
  const { read_whole_at: listedAt } = await readResource(db, channelId, 'videos');
  if (listedAt && listedAt < staleBefore)
    open.push(uploads.cursor(TIER.sweep, { playlistId: await uploadsOf(db, channelId), stopAt: null }, '', +listedAt));
  return { open };
}

export const loadVideos: Loader = {
  async begin(asked) {
    const { db, channelId, kind, rereads, isCounted, state } = asked;
    const playlistId = await uploadsOf(db, channelId);
    const { history, subject } = historyScanOf(asked);
    const head =
      state.watermark && !rereads ? [newUploads.cursor(TIER.fresh, { playlistId, stopAt: +state.watermark })] : [];
    if (kind === 'poll') return head;
    const whole =
      rereads || !state.read_whole_at ? [uploads.cursor(TIER.backfill, { playlistId, ...history }, subject)] : [];
    // With only a key, the uploads leave out unlisted videos.
    const unlisted = rereads && !subject && !state.is_own_view ? await videosThatAre(db, channelId, 'not public') : [];
    const counts = state.watermark && !isCounted ? [statistics.cursor(TIER.fresh, {})] : [];
    return [...head, ...whole, ...lookUpVideos(TIER.backfill, unlisted), ...counts];
  },
  async load(box) {
    await readVideos(box);
    if (box.part !== 'all') return;
    // A poll or a range has not read the channel's count again, and leaves the sweep alone.
    if (!box.briefing.isDue) return box.finish();
    const seen_count = (await storedChannel(box.db, box.channelId))?.video_count ?? null;
    await box.finish(merge(await findHiddenChanges(box), { ...(await sweepOf(box)), note: { seen_count } }));
  },
};
