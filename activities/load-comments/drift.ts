import { DAY, HOUR, plus } from '../../common/time.ts';
import type { Doubt } from '../../warehouse/pipeline/tables.ts';
import { COUNT_LAG, type Drift } from '../../warehouse/youtube/comment-counts.ts';

/** Where to look for what changed a video's comment count, cheapest first. A sync takes each step at most once a video. */
export const STEPS = ['newest', 'likeliest', 'whole'] as const;
export type Step = (typeof STEPS)[number];

/** A video of up to 200 threads is walked at once, since the other two steps would cost as much. */
const SMALL_PAGES = 2;
/** Walking a large video is costly, so it waits 3 hours for every 100 threads: 30 hours for 1,000. That is 8 units a day. */
const WAIT_PER_PAGE = 3 * HOUR;
/** No video waits longer, so with a sync a day every change arrives within a week. */
const LONGEST_WAIT = 6 * DAY;

export const pagesOf = ({ threads }: Drift): number => Math.ceil(threads / 100);

/** A count that is 3 too low may only be late, if 3 comments came in the last day and it has not fallen. Likewise for deletions. */
function mayBeLag({ unexplained, moved, added, removed, readsZero }: Drift): boolean {
  return readsZero || (unexplained < 0 ? -unexplained <= added && moved >= 0 : unexplained <= removed && moved <= 0);
}

/** Only a walk ends a `change`. A new reply and a later deletion would make the count agree again, with both still unread. */
export function doubtOf(video: Drift, now: Date): Doubt | null {
  if (video.doubt === 'change' || video.doubt === 'loss') return video.doubt;
  if (video.unexplained === 0) return null;
  return mayBeLag(video) && now < plus(video.doubted_at ?? now, COUNT_LAG) ? 'lag' : 'change';
}

/** The next step that this sync takes for a video, if any. */
export function nextStep(video: Drift, now: Date): Step | undefined {
  const doubt = doubtOf(video, now);
  const hasMoved = video.moved !== 0 && video.unexplained !== 0 && !video.readsZero;
  const walksAtOnce = doubt === 'loss' || pagesOf(video) <= SMALL_PAGES;
  const wait = Math.min(pagesOf(video) * WAIT_PER_PAGE, LONGEST_WAIT);
  const mayWalk = walksAtOnce || !video.walked_at || plus(video.walked_at, wait) <= now;
  // If an earlier change calls for a walk now, that walk will find whatever the two cheap steps could.
  const triesCheapSteps = hasMoved && !walksAtOnce && !(video.doubt === 'change' && mayWalk);
  const walks = mayWalk && (doubt === 'change' || doubt === 'loss' || (hasMoved && walksAtOnce));
  return STEPS.slice(video.steps_taken).find((step) => (step === 'whole' ? walks : triesCheapSteps));
}
