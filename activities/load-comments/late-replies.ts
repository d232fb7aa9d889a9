import type { Db } from '../../warehouse/database.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { openGapSubjects } from '../../warehouse/pipeline/gaps.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import {
  type Drift,
  findDrift,
  findStaleWalks,
  learnSurpluses,
  noteSearched,
  noteStepsTaken,
  type Search,
  type Walk,
} from '../../warehouse/youtube/comment-counts.ts';
import { likeliestThreads } from '../../warehouse/youtube/threads.ts';
import { videosKnownOnlyById } from '../../warehouse/youtube/videos.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { lookUpVideos, videoLookup } from '../load-videos/lookups.ts';
import { merge } from '../paging/reader.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { doubtOf, nextStep, pagesOf, STEPS, type Step } from './drift.ts';
import { checkAnyArrived } from './empty-listing.ts';
import { lookUpThreads, threadLookup } from './lookups.ts';
import { replies } from './replies.ts';
import { newThreads, threads } from './threads.ts';
import { emptyWalk, newestThreads, walk } from './walk.ts';

export const readComments = (box: TimeBox) =>
  box.read(newThreads, threads, replies, walk, emptyWalk, newestThreads, threadLookup);

const searchOf = async (box: TimeBox): Promise<Search> => ({
  db: box.db,
  channelId: box.channelId,
  now: box.context.now(),
  seesPrivate: await box.seesPrivate('commentThreads.list'),
  isOfFollowed: box.channel.is_partial,
});

const walkOf = ({ videoId, count, countedAt }: Walk): Walk => ({ videoId, count, countedAt });

async function cursorsFor(db: Db, video: Drift, step: Step): Promise<Cursor[]> {
  const { videoId, doubt, unexplained } = video;
  if (step === 'newest') return [newestThreads.cursor(TIER.backfill, walkOf(video), videoId)];
  if (step === 'likeliest')
    return lookUpThreads(TIER.backfill, await likeliestThreads(db, videoId, IDS_PER_CALL), { isProbe: true });
  // The walk that should find the most comments for each unit goes first.
  const rank = 2 + (pagesOf(video) + 1) / Math.max(1, Math.abs(unexplained));
  return [walk.cursor(TIER.backfill, { ...walkOf(video), rereads: doubt === 'loss' }, videoId, rank)];
}

/** The next step for each video that calls for one, and the videos whose count and comments disagree. */
async function planSteps(search: Search, reachedAt: Date, listedAt: Date | null | undefined) {
  // If a walk right after the channel-wide listing finds an unknown old thread, YouTube cut that listing short.
  const testsListing = listedAt && reachedAt < listedAt ? { reachedAt: reachedAt.toISOString() } : {};
  const unread = (await learnSurpluses(search, reachedAt)).filter(({ steps_taken }) => steps_taken < STEPS.length);
  const open: Cursor[] = unread.map((video) =>
    walk.cursor(TIER.backfill, { ...walkOf(video), ...testsListing }, video.videoId, 2),
  );
  const taken = unread.map(({ videoId }) => ({ video_id: videoId, steps_taken: STEPS.length as number }));
  const drifts = await findDrift(search);
  for (const video of drifts) {
    const step = nextStep(video, search.now);
    if (!step) continue;
    open.push(...(await cursorsFor(search.db, video, step)));
    taken.push({ video_id: video.videoId, steps_taken: STEPS.indexOf(step) + 1 });
  }
  return { open, taken, drifts };
}

/** Takes steps until no video calls for another, and returns the doubts that are left. */
async function takeSteps(box: TimeBox, search: Search, reachedAt: Date, listedAt?: Date | null): Promise<Drift[]> {
  for (;;) {
    const { open, taken, drifts } = await planSteps(search, reachedAt, listedAt);
    if (taken.length === 0) return drifts.map((video) => ({ ...video, doubt: doubtOf(video, search.now) }));
    await box.commit({ open, write: (trx) => noteStepsTaken(trx, taken) });
    await readComments(box);
  }
}

/**
 * The sweep lists the whole channel again. Videos are walked one by one only if that listing is refused, or has left them
 * out. A cursor's rank is the time of the last reading, so the oldest goes first.
 */
async function sweepOf(box: TimeBox, search: Search, listedAt?: Date | null): Promise<Cursor[]> {
  const isDue = listedAt && listedAt < box.staleBefore;
  const state = { startedAt: search.now.toISOString(), stopAt: null, rereads: true, isJudged: true };
  const listing = isDue ? [threads.cursor(TIER.sweep, state)] : [];
  if (isDue && !box.briefing.gapSubjects.has(threads.kind)) return listing;
  const stale = await findStaleWalks(search, box.staleBefore);
  const cursorOf = (video: (typeof stale)[number]) =>
    walk.cursor(TIER.sweep, { ...walkOf(video), rereads: true }, video.videoId, Number(video.walked_at));
  return [...listing, ...stale.map(cursorOf)];
}

/** Looks for late replies and deletions in each video whose count the stored comments do not explain. drift.ts picks the steps. */
export async function findLateReplies(box: TimeBox): Promise<void> {
  const { db, channelId, context } = box;
  const { reached_at, started_at, read_whole_at, is_due, skip_reason } = await readResource(db, channelId, 'comments');
  if (!reached_at) return box.finish();
  const unread = await videosKnownOnlyById(db, channelId);
  if (unread.length > 0)
    await box.commit({ open: lookUpVideos(TIER.backfill, unread) }).then(() => box.read(videoLookup));

  const search = await searchOf(box);
  const doubts = await takeSteps(box, search, reached_at, read_whole_at);

  // Walks make up for a listing that was cut short, but not for one that gave no page at all.
  const isWhole =
    !skip_reason &&
    read_whole_at &&
    read_whole_at >= box.staleBefore &&
    !(await openGapSubjects(db, channelId)).some((subject) => subject.startsWith('walk '));
  const wasListedNow = Boolean(read_whole_at && started_at && read_whole_at >= started_at);
  await box.finish(
    merge(await checkAnyArrived(box, wasListedNow), {
      open: is_due ? await sweepOf(box, search, read_whole_at) : [],
      note: { reached_at: started_at ?? context.now() },
      filled: isWhole ? [threads.kind, ...(wasListedNow ? [newThreads.kind] : [])] : [],
      write: (trx, now) => noteSearched(trx, channelId, doubts, now),
    }),
  );
}

/** For single videos no channel-wide listing has reached anything. So each is walked once, and after that a new thread is drift too. */
export async function readFollowedComments(box: TimeBox): Promise<void> {
  const search = await searchOf(box);
  const doubts = await takeSteps(box, search, search.now);
  const write = (trx: Db, now: Date) => noteSearched(trx, box.channelId, doubts, now);
  await box.finish({ open: await sweepOf(box, search), write });
}
