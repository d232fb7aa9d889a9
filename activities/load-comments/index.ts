import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { removedVideosWithComments, removeVideos } from '../../warehouse/youtube/videos.ts';
import { statistics } from '../load-videos/lookups.ts';
import type { Loader } from '../paging/loader.ts';
import { historyOf } from '../paging/overlap.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { findLateReplies, readComments } from './late-replies.ts';
import { newThreads, threads, unlistedThreads } from './threads.ts';

/** Videos and comments load side by side, so a page that was read before its video went can be stored after it is marked. */
async function removeStragglers(box: TimeBox): Promise<void> {
  const videoIds = await removedVideosWithComments(box.db, box.channelId);
  if (videoIds.length > 0) await box.commit({ write: (trx, now) => removeVideos(trx, videoIds, now) });
}

export const loadComments: Loader = {
  async begin(asked) {
    const { db, channelId, rereads, state, now } = asked;
    const { watermark, read_whole_at } = state;
    const { history, subject } = historyOf(asked);
    const startedAt = now.toISOString();
    const cursors: Cursor[] = [];
    const whole = subject ? {} : watermark ? { rereads: true, isJudged: true } : { isFirstLoad: true };
    if (rereads || !read_whole_at)
      cursors.push(threads.cursor(TIER.backfill, { ...history, ...whole, startedAt }, subject));
    if (watermark && !rereads) cursors.push(newThreads.cursor(TIER.fresh, { stopAt: +watermark }));
    // Late replies are found by the videos' counts, so those are read even when only comments are asked for.
    if ((await readResource(db, channelId, 'videos')).watermark) cursors.push(statistics.cursor(TIER.fresh, {}));
    return cursors;
  },
  async load(box) {
    await readComments(box);
    // A listing is judged by the videos, which only these parts are sure to have.
    if (box.part !== 'all' && box.part !== 'sweep') return;
    await removeStragglers(box);
    await box.read(unlistedThreads);
    await readComments(box);
    if (box.part === 'all') await findLateReplies(box);
  },
};
