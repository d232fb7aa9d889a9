import { DAY, HOUR, plus } from '../../common/time.ts';
import type { Doubt } from '../../warehouse/pipeline/tables.ts';
import { COUNT_LAG, type Drift } from '../../warehouse/youtube/comment-counts.ts';

/** The ways to look for what moved a video's count, in order of cost. A search takes each at most once. */
export const STEPS = ['newest', 'likeliest', 'whole'] as const;
export type Step = (typeof STEPS)[number];

/** Up to this many pages, reading all of a video costs no more than the two cheaper steps would. */
const SMALL_PAGES = 2;
/** A larger video earns a page of a whole reading in this time, so that it costs about eight units a day. */
const REST_PER_PAGE = 3 * HOUR;
/** With a sync a day, a change then still arrives within a week. */
const LONGEST_REST = 6 * DAY;

export const pagesOf = ({ threads }: Drift): number => Math.ceil(threads / 100);

/** A count that lags is behind the stored comments, and has not moved the other way. */
function mayBeLag({ unexplained, moved, added, removed, readsZero }: Drift): boolean {
  return readsZero || (unexplained < 0 ? -unexplained <= added && moved >= 0 : unexplained <= removed && moved <= 0);
}

/** A change stays in doubt until the video is read whole, since a second one may bring the count back into line. */
export function doubtOf(video: Drift, now: Date): Doubt | null {
  if (video.doubt === 'change' || video.doubt === 'loss') return video.doubt;
  if (video.unexplained === 0) return null;
  return mayBeLag(video) && now < plus(video.doubted_at ?? now, COUNT_LAG) ? 'lag' : 'change';
}

/** What the search is to do next about a video, if anything. */
export function nextStep(video: Drift, now: Date): Step | undefined {
  const doubt = doubtOf(video, now);
  const hasNews = video.moved !== 0 && video.unexplained !== 0 && !video.readsZero;
  const isWholeOnly = doubt === 'loss' || pagesOf(video) <= SMALL_PAGES;
  const rest = Math.min(pagesOf(video) * REST_PER_PAGE, LONGEST_REST);
  const hasRested = isWholeOnly || !video.walked_at || plus(video.walked_at, rest) <= now;
  // A walk that an earlier change has earned takes in the cheaper steps.
  const probes = hasNews && !isWholeOnly && !(video.doubt === 'change' && hasRested);
  const isDue: Record<Step, boolean> = {
    newest: probes,
    likeliest: probes,
    whole: hasRested && (doubt === 'change' || doubt === 'loss' || (hasNews && isWholeOnly)),
  };
  return STEPS.slice(video.walks).find((step) => isDue[step]);
}
