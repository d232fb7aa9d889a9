import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { heldButPublished, removedVideosWithComments } from '../../warehouse/youtube/threads.ts';
import { remove } from '../../warehouse/youtube/upsert.ts';
import { removeVideos } from '../../warehouse/youtube/videos.ts';
import { statistics } from '../load-videos/lookups.ts';
import type { Loader } from '../paging/loader.ts';
import { historyScanOf } from '../paging/overlap.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { findLateReplies, readComments, readFollowedComments } from './late-replies.ts';
import { lackingThreads, newThreads, threads } from './threads.ts';

/** Videos and comments load side by side, so a page of comments can be stored just after its video was marked removed. */
async function removeCommentsOfRemovedVideos(box: TimeBox): Promise<void> {
  const videoIds = await removedVideosWithComments(box.db, box.channelId);
  if (videoIds.length > 0) await box.commit({ write: (trx, now) => removeVideos(trx, videoIds, now) });
}

/** The queue for review is read first, so a comment that has been listed since then is public. */
async function releasePublished(box: TimeBox): Promise<void> {
  const ids = await heldButPublished(box.db, box.channelId);
  if (ids.length > 0) await box.commit({ write: (trx, now) => remove(trx, 'held_comments', 'comment_id', ids, now) });
}

export const loadComments: Loader = {
  async begin(asked) {
    const { db, channelId, channel, rereads, isCounted, state, now } = asked;
    // The channel-wide listing would bring the comments of all its videos.
    if (channel.is_partial) return [];
    const { watermark, read_whole_at } = state;
    const { history, subject } = historyScanOf(asked);
    const startedAt = now.toISOString();
    const cursors: Cursor[] = [];
    const whole = subject ? {} : watermark ? { rereads: true, isJudged: true } : { isFirstLoad: true };
    if (rereads || !read_whole_at)
      cursors.push(threads.cursor(TIER.backfill, { ...history, ...whole, startedAt }, subject));
    if (watermark && !rereads) cursors.push(newThreads.cursor(TIER.fresh, { stopAt: +watermark }));
    // Late replies are found by the videos' counts, so those are read even when only comments are asked for.
    if (!isCounted && (await readResource(db, channelId, 'videos')).watermark)
      cursors.push(statistics.cursor(TIER.fresh, {}));
    return cursors;
  },
  async load(box) {
    await readComments(box);
    // The steps below compare comments with their videos, which may not be loaded yet in the other parts.
    if (box.part !== 'all' && box.part !== 'sweep') return;
    await removeCommentsOfRemovedVideos(box);
    await releasePublished(box);
    await box.read(lackingThreads);
    await readComments(box);
    if (box.part === 'all') await (box.channel.is_partial ? readFollowedComments : findLateReplies)(box);
  },
};
