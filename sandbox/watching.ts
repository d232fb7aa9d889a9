// How a channel has been watched: the truth that the Analytics API and the Reporting API both tell.

import { DateTime } from 'luxon';
import { addDays } from '../common/time.ts';
import { viewsAt } from './changes.ts';
import type { Channel, Video } from './model.ts';

export const PACIFIC = 'America/Los_Angeles';

const midnights = new Map<string, number>();

/** When a Pacific day begins. */
export function startOf(day: string): number {
  const known = midnights.get(day) ?? DateTime.fromISO(day, { zone: PACIFIC }).toMillis();
  midnights.set(day, known);
  return known;
}

const successors = new Map<string, string>();

function dayAfter(day: string): string {
  const known = successors.get(day) ?? addDays(day, 1);
  successors.set(day, known);
  return known;
}

export const dayOf = (time: number): string => DateTime.fromMillis(time, { zone: PACIFIC }).toISODate() ?? '';

export const contentTypeOf = ({ live, seconds }: Video): string =>
  live ? 'liveStream' : seconds < 60 ? 'shorts' : 'videoOnDemand';

/** The share of a video's views that reach each place in it. Many leave at its sponsor's message. */
export function retentionOf({ reach, seconds }: Video, ratio: number): number {
  const sponsorAt = 0.1 + (reach % 40) / 100;
  const staying = 1.05 * Math.exp(-ratio * (0.5 + (seconds % 7) / 10)) * (0.8 + 0.2 * Math.exp(-ratio * 12));
  return Number((staying * (ratio >= sponsorAt ? 0.8 : 1)).toFixed(4));
}

/** The average length of a view. */
export const secondsWatched = ({ seconds }: Video): number => Math.round(seconds * (0.6 - (seconds % 7) / 35));

/** Whole numbers that add up, so revenue is in thousandths of a dollar. */
export function activityOf(video: Video, views: number, invalidViews = 0) {
  const part = (divisor: number) => Math.floor(views / divisor);
  const engagedViews = video.seconds < 60 ? Math.ceil(views * 0.6) : views;
  return {
    views: views + invalidViews,
    invalidViews,
    engagedViews,
    estimatedMinutesWatched: Math.round((engagedViews * secondsWatched(video)) / 60),
    likes: part(25),
    dislikes: part(900),
    comments: part(330),
    shares: part(140),
    subscribersGained: part(110),
    subscribersLost: part(700),
    mills: video.seconds < 60 ? part(10) : views * 4,
  };
}
export type Activity = ReturnType<typeof activityOf>;

/** The videos that were watched on a Pacific day, each with what it had. */
export function watchedOn(videos: Video[], day: string): { video: Video; activity: Activity }[] {
  const [from, until] = [startOf(day), startOf(dayAfter(day))];
  return videos.flatMap((video) => {
    const views =
      video.publishedAt < until ? viewsAt(video, until) - viewsAt(video, from) + (video.revisions?.[day] ?? 0) : 0;
    const invalid = video.invalidViews?.[day] ?? 0;
    return views + invalid > 0 ? { video, activity: activityOf(video, views, invalid) } : [];
  });
}

/** The days on which a channel can have been watched, within a range. */
export function* daysWithin({ videos }: Channel, from: string, until: string): Iterable<string> {
  const first = dayOf(videos[0]?.publishedAt ?? startOf(until));
  for (let day = [from, first].sort()[1] ?? from; day <= until; day = dayAfter(day)) yield day;
}
