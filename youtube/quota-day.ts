import { DateTime } from 'luxon';

export const PACIFIC = 'America/Los_Angeles';

export interface QuotaDay {
  /** The Pacific date, as YYYY-MM-DD. */
  day: string;
  startsAt: Date;
  /** The next Pacific midnight, which is 23 or 25 hours after the last when the clocks change. */
  resetsAt: Date;
}

let latest: QuotaDay | undefined;

export function quotaDay(now: Date): QuotaDay {
  // Every call to the API asks, and a time zone look-up is slow.
  if (latest && latest.startsAt <= now && now < latest.resetsAt) return latest;
  const start = DateTime.fromJSDate(now, { zone: PACIFIC }).startOf('day');
  latest = {
    day: start.toFormat('yyyy-MM-dd', { locale: 'en-US' }),
    startsAt: start.toJSDate(),
    resetsAt: start.plus({ days: 1 }).toJSDate(),
  };
  return latest;
}

export function fractionOfDayLeft(now: Date): number {
  const { startsAt, resetsAt } = quotaDay(now);
  return (resetsAt.getTime() - now.getTime()) / (resetsAt.getTime() - startsAt.getTime());
}
