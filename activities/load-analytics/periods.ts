// The reports that take a query for each month or stream, and which of those queries are due.

import { DateTime } from 'luxon';
import { addDays, DAY, plus } from '../../common/time.ts';
import { firstMonthOfTerms } from '../../warehouse/analytics/days.ts';
import type { Db } from '../../warehouse/database.ts';
import type { AnalyticsRead, Occasion } from '../../warehouse/pipeline/analytics-reads.ts';
import type { Query } from '../../youtube/analytics.ts';
import { subjectsOf } from './query.ts';

/** Google revises a day for about 30 days, and a month's revenue in the first half of the next. */
export const REVISED_FOR_DAYS = 45;
/** A stream's viewers are not revised, but can come late. */
const STREAM_LATE_BY_DAYS = 7;

/** Search terms come 25 to a query, so the past is read by the year, and by the month from `monthsFrom` on. */
export function termPeriodsOf(first: string, last: string, monthsFrom: string): { from: string; until: string }[] {
  if (first > last) return [];
  const unit = first < `${monthsFrom.slice(0, 4)}-01-01` ? 'year' : 'month';
  const day = DateTime.fromISO(first, { zone: 'utc' });
  const [from = '', until = ''] = [day.startOf(unit), day.endOf(unit)].map((each) => each.toISODate() ?? '');
  return [{ from, until }, ...termPeriodsOf(addDays(until, 1), last, monthsFrom)];
}

/** Once terms are stored by the month they stay so, and no period overlaps another. */
export const firstMonthOf = async (db: Db, channelId: string, horizon: string): Promise<string> =>
  (await firstMonthOfTerms(db, channelId)) ?? addDays(horizon, -REVISED_FOR_DAYS);

/** It was asked for after Google had stopped changing its figures. */
function isSettled({ report, outcome, read_at }: AnalyticsRead, until: string): boolean {
  const days = report === 'stream_minutes' ? STREAM_LATE_BY_DAYS : REVISED_FOR_DAYS;
  return (report === 'stream_minutes' && outcome === 'read') || read_at > plus(new Date(until), days * DAY);
}

const lastTimeOf = (reads: AnalyticsRead[]) => reads.reduce((last, { read_at }) => Math.max(last, +read_at), -1);

/** Which of one report's queries are due, given how each was last read. A channel can have hundreds. */
export function duePeriods<Asked extends Query>(
  queries: Asked[],
  reads: AnalyticsRead[],
  { dayAt, syncAt }: Occasion,
): Asked[] {
  const bySubject = new Map(reads.map((read) => [read.subject, read]));
  const periods = queries
    .map((query) => ({ query, read: bySubject.get(subjectsOf(query)[0] ?? '') }))
    .sort((a, b) => Number(a.read?.read_at ?? 0) - Number(b.read?.read_at ?? 0));
  const first = (count: number, among: typeof periods) => among.slice(0, count).map(({ query }) => query);

  const owed = periods.filter(
    ({ query, read }) =>
      !read ||
      (read.refusals === 1 && read.read_at < syncAt) ||
      (read.read_at < dayAt && !isSettled(read, query.until)),
  );
  if (owed.length > 0) {
    // Until Google answers a report, each sync asks for one period of it and not for all.
    const refusedAt = lastTimeOf(reads.filter(({ outcome }) => outcome === 'refused'));
    const answeredAt = lastTimeOf(reads.filter(({ outcome }) => outcome !== 'refused'));
    if (answeredAt >= Math.max(0, refusedAt)) return first(owed.length, owed);
    return first(refusedAt >= +syncAt ? 0 : 1, owed);
  }

  // Each day asks again for one settled period that was refused, and one that was empty. More follow while that helps.
  const settled = periods.filter(({ query, read }) => read && isSettled(read, query.until));
  const today = settled.filter(({ read }) => read && read.read_at >= dayAt);
  return (['refused', 'empty'] as const).flatMap((outcome) => {
    const alike = settled.filter(({ read }) => read?.outcome === outcome);
    return alike.some((period) => today.includes(period)) ? [] : first(today.length + 1, alike);
  });
}
