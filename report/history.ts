// Which days a channel has figures for.

import { addDays } from '../common/time.ts';
import { type Range, spanOf } from './calendar.ts';
import type { Channel } from './model.ts';

/** The latest days that the page offers with one press, by their keys in its address. */
export const PRESETS = {
  '7d': { name: '7 days', days: 7 },
  '28d': { name: '28 days', days: 28 },
  '90d': { name: '90 days', days: 90 },
  '365d': { name: '1 year', days: 365 },
};

/** Revenue that is further behind the views than this has stopped coming, and is not just late. */
const MOST_LATE_DAYS = 7;

/** The last day for which every headline is known. YouTube gives views days late, and revenue later still. */
function lastWholeDay({ watching, lastDay }: Channel): string {
  const viewed = watching.findLast(({ views }) => views !== null)?.day ?? lastDay;
  const paid = watching.findLast(({ revenue }) => revenue !== null)?.day;
  return paid && paid < viewed && paid >= addDays(viewed, -MOST_LATE_DAYS) ? paid : viewed;
}

export function latestDays(channel: Channel, days: number): Range {
  const until = lastWholeDay(channel);
  return { from: addDays(until, 1 - days), until };
}

/** Every kind of row that tells what happened on a day. */
export const datedRowsOf = (channel: Channel): { day: string }[][] => [
  channel.videos.filter(({ day }) => day <= channel.lastDay),
  channel.counts,
  channel.watching,
  channel.comments,
  channel.memberChanges,
  channel.superChats,
];

/** All the days that these channels have anything for. */
export const historyOf = (channels: Channel[]): Range =>
  spanOf(channels.flatMap((channel) => [{ day: channel.lastDay }, ...datedRowsOf(channel).flat()])) ?? {
    from: '',
    until: '',
  };
