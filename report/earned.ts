// What each video earned in a period, from its pieces.

import { DAY } from '../common/time.ts';
import type { Range } from './calendar.ts';
import type { Figure, Metric, Video } from './model.ts';

export interface Totals extends Record<Metric, Figure> {
  /** The period cuts through a piece, of which it was given a share by its days. */
  isEstimate: boolean;
}
export type Earned = Totals & { video: Video };

const METRICS: Metric[] = ['views', 'minutes', 'subscribers', 'revenue'];

/** Floating-point sums are off by a hair, which would round half a cent the wrong way. */
export const tidy = (sum: number): number => Math.round(sum * 1e6) / 1e6;

/** The sum of what is known. Subscribers are gains less losses, so a part of them says nothing, and all must be known. */
function sumOfKnown(metric: Metric, figures: Figure[]): Figure {
  const known = figures.filter((figure) => figure !== null);
  if (known.length === 0 || (metric === 'subscribers' && known.length < figures.length)) return null;
  return tidy(known.reduce((sum, figure) => sum + figure));
}

function totalsFrom(figuresOf: (metric: Metric) => Figure[], isEstimate: boolean): Totals {
  const sums = METRICS.map((metric) => [metric, sumOfKnown(metric, figuresOf(metric))]);
  return { ...(Object.fromEntries(sums) as Record<Metric, Figure>), isEstimate };
}

export const totalsOf = (parts: Totals[]): Totals =>
  totalsFrom(
    (metric) => parts.map((part) => part[metric]),
    parts.some(({ isEstimate }) => isEstimate),
  );

/** The videos that have figures in the period, each with its totals. */
export function earnedIn(videos: Video[], { from, until }: Range): Earned[] {
  const [first, end] = [Date.parse(from) / DAY, Date.parse(until) / DAY + 1];
  return videos.flatMap((video) => {
    const { earnings } = video;
    if (!earnings) return [];
    const pieces: { place: number; share: number }[] = [];
    let pieceEnd = 0;
    for (const [place, length] of earnings.lengths.entries()) {
      pieceEnd += (earnings.waits[place] ?? 0) + length;
      const days = Math.min(pieceEnd, end) - Math.max(pieceEnd - length, first);
      if (days > 0) pieces.push({ place, share: days / length });
    }
    const figuresOf = (metric: Metric) =>
      pieces.map(({ place, share }) => {
        const figure = earnings[metric][place] ?? null;
        return figure === null ? null : figure * share;
      });
    const isEstimate = pieces.some(({ share }) => share < 1);
    return pieces.length > 0 ? { video, ...totalsFrom(figuresOf, isEstimate) } : [];
  });
}
