import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { openGapSubjects } from '../../warehouse/pipeline/gaps.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import {
  countWalksBegun,
  findDrift,
  findStaleWalks,
  forgetWalksBegun,
  settleBaselines,
  type Walk,
} from '../../warehouse/youtube/comment-counts.ts';
import { unlistedVideos } from '../../warehouse/youtube/videos.ts';
import { lookUpVideos, videoLookup } from '../load-videos/lookups.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { replies } from './replies.ts';
import { newThreads, threads } from './threads.ts';
import { threadLookup, walk } from './walk.ts';

/** A video is walked first until its change is explained, then whole, then no more until the next sync. */
const MOST_WALKS = 2;

/** Most comments found for a unit goes first. */
const rankOf = ({ unexplained, count }: Walk) =>
  2 + Math.ceil((count ?? 0) / 100 + 1) / Math.max(1, Math.abs(unexplained));

async function walksCalledFor({ db, channelId, context }: TimeBox, reachedAt: Date, listedAt: Date | null | undefined) {
  // Only the first search judges the channel-wide listing; later ones meet videos that have just become public.
  const judgesListing = listedAt && reachedAt < listedAt ? { reachedAt: reachedAt.toISOString() } : {};
  const unsettled = await settleBaselines(db, channelId, reachedAt, context.now());
  const doubtful = unsettled.map((video) => ({ ...video, ...judgesListing }));
  return [...doubtful, ...(await findDrift(db, channelId, context.now()))]
    .filter(({ walks }) => walks < MOST_WALKS)
    .map(({ walks, ...video }) => {
      const state = walks > 0 ? { ...video, unexplained: 0, rereads: true } : video;
      return walk.cursor(TIER.backfill, state, video.videoId, rankOf(video));
    });
}

/** A cursor's rank is the time of the last reading, so the oldest goes first. */
const sweepOf = async ({ db, channelId, staleBefore, context }: TimeBox): Promise<Cursor[]> =>
  (await findStaleWalks(db, channelId, staleBefore, context.now())).map(({ videoId, count, countedAt, walked_at }) =>
    walk.cursor(TIER.sweep, { videoId, count, countedAt, unexplained: 0, rereads: true }, videoId, Number(walked_at)),
  );

export const readComments = (box: TimeBox) => box.read(newThreads, threads, replies, walk, threadLookup);

/** Reads YouTube's comment counts as a change feed, and walks only the videos where they give cause. */
export async function findLateReplies(box: TimeBox): Promise<void> {
  const { db, channelId, context } = box;
  const { reached_at, started_at, read_whole_at, is_due } = await readResource(db, channelId, 'comments');
  if (!reached_at) return box.finish();
  const unlisted = await unlistedVideos(db, channelId);
  if (unlisted.length > 0)
    await box.commit({ open: lookUpVideos(TIER.backfill, unlisted) }).then(() => box.read(videoLookup));

  for (;;) {
    const open = await walksCalledFor(box, reached_at, read_whole_at);
    if (open.length === 0) break;
    const videoIds = open.map(({ subject }) => subject);
    await box.commit({ open, write: (trx) => countWalksBegun(trx, videoIds) });
    await readComments(box);
  }

  const isWhole =
    read_whole_at && !(await openGapSubjects(db, channelId)).some((subject) => subject.startsWith('walk '));
  await box.finish({
    open: is_due ? await sweepOf(box) : [],
    note: { reached_at: started_at ?? context.now() },
    filled: isWhole ? [threads.kind, newThreads.kind] : [],
    write: (trx) => forgetWalksBegun(trx, channelId),
  });
}
