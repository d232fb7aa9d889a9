// What each video earned in a period, from its pieces.

import { DAY } from '../common/time.ts';
import type { Range } from './calendar.ts';
import type { Earnings, Figure, Metric, Video } from './model.ts';

export interface Totals extends Record<Metric, Figure> {
  /** The period cuts through a piece, of which it was given a share by its days. */
  isEstimate: boolean;
}
export type Earned = Totals & { video: Video };

/** Floating-point sums are off by a hair, which would round half a cent the wrong way. */
export const tidy = (sum: number): number => Math.round(sum * 1e6) / 1e6;

type Maybe = Figure | undefined;

const plus = (sum: Figure, figure: Maybe, share: number) =>
  typeof figure === 'number' ? (sum ?? 0) + figure * share : sum;

/** Adds up figures as far as they are known. Subscribers are gains less losses, so a part of them says nothing, and all must be known. */
class Tally {
  views: Figure = null;
  minutes: Figure = null;
  subscribers: Figure = 0;
  revenue: Figure = null;
  isEmpty = true;
  isEstimate = false;

  add(views: Maybe, minutes: Maybe, subscribers: Maybe, revenue: Maybe, share = 1): void {
    this.views = plus(this.views, views, share);
    this.minutes = plus(this.minutes, minutes, share);
    this.subscribers =
      this.subscribers === null || typeof subscribers !== 'number' ? null : this.subscribers + subscribers * share;
    this.revenue = plus(this.revenue, revenue, share);
    this.isEmpty = false;
    this.isEstimate ||= share < 1;
  }

  totals(): Totals {
    const done = (sum: Figure) => (sum === null || this.isEmpty ? null : tidy(sum));
    const { views, minutes, subscribers, revenue, isEstimate } = this;
    return {
      views: done(views),
      minutes: done(minutes),
      subscribers: done(subscribers),
      revenue: done(revenue),
      isEstimate,
    };
  }
}

export function totalsOf(parts: Totals[]): Totals {
  const tally = new Tally();
  for (const { views, minutes, subscribers, revenue } of parts) tally.add(views, minutes, subscribers, revenue);
  return { ...tally.totals(), isEstimate: parts.some(({ isEstimate }) => isEstimate) };
}

function tallyOf(
  { waits, lengths, views, minutes, subscribers, revenue }: Earnings,
  first: number,
  end: number,
): Tally {
  const tally = new Tally();
  for (let place = 0, pieceEnd = 0; place < lengths.length && pieceEnd < end; place++) {
    const length = lengths[place] ?? 0;
    pieceEnd += (waits[place] ?? 0) + length;
    const days = Math.min(pieceEnd, end) - Math.max(pieceEnd - length, first);
    if (days > 0) tally.add(views[place], minutes[place], subscribers[place], revenue[place], days / length);
  }
  return tally;
}

/** The videos that have figures in the period, each with its totals. */
export function earnedIn(videos: Video[], { from, until }: Range): Earned[] {
  const [first, end] = [Date.parse(from) / DAY, Date.parse(until) / DAY + 1];
  return videos.flatMap((video) => {
    const tally = video.earnings && tallyOf(video.earnings, first, end);
    return tally && !tally.isEmpty ? Object.assign(tally.totals(), { video }) : [];
  });
}

/** The videos that lack some of the period's days. No total or ranking that they belong in is whole. */
export const unreadIn = (videos: Video[], { until }: Range): Video[] =>
  videos.filter(({ unreadFrom }) => unreadFrom !== undefined && unreadFrom <= until);
