import { DateTime } from 'luxon';
import { addDays, DAY, plus } from '../../common/time.ts';
import { coveredDays, firstMonthOfTerms } from '../../warehouse/analytics/figures.ts';
import type { Db } from '../../warehouse/database.ts';
import {
  type AnalyticsRead,
  countCurrentVideos,
  countReadsSince,
  type Occasion,
  readsOf,
  videosDueDays,
  videosDueTypes,
  videosOwedCurves,
  videosWithOldCurves,
} from '../../warehouse/pipeline/analytics-reads.ts';
import { FIRST_DAY, type Report } from '../../youtube/analytics.ts';
import { inLookups } from '../../youtube/methods.ts';
import { LOWEST_ROW_LIMIT, type QueryState } from './query.ts';

/** Google revises a day for about 30 days, and a month's revenue in the first half of the next. */
export const REVISED_FOR_DAYS = 45;
/** A day's figures come this late. */
const LATE_BY_DAYS = 3;
/** The rows that one query of videos' days is meant to bring, which keeps memory flat. */
export const VIDEO_DAYS_PER_QUERY = 16_000;
/** The videos that are planned for at a time. */
const CHUNK = 1000;
/** Curves that are read again in a day: enough to go round a channel in a month. */
const curvesADay = (videos: number) => Math.max(50, Math.ceil(videos / 25));

/** The reports that cover the whole channel and all time in one query. */
export const CHANNEL_REPORTS: Report[] = ['channel_days', 'channel_revenue', 'traffic_source_days', 'country_months'];

export interface Asking extends Occasion {
  db: Db;
  channelId: string;
  today: string;
  mayAskRevenue: boolean;
}

const readFrom = (readUntil: string | null | undefined) =>
  readUntil ? addDays(readUntil, -REVISED_FOR_DAYS) : FIRST_DAY;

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
  (await firstMonthOfTerms(db, channelId)) ?? readFrom(horizon);

function isPeriodDue(read: AnalyticsRead | undefined, until: string, { dayAt, syncAt }: Occasion): boolean {
  if (!read || (read.refusals === 1 && read.read_at < syncAt)) return true;
  const isSettled = read.outcome !== 'refused' && read.read_at > plus(new Date(until), REVISED_FOR_DAYS * DAY);
  return isSettled ? read.outcome === 'empty' && read.read_at < plus(dayAt, -7 * DAY) : read.read_at < dayAt;
}

/** Packs videos into queries by the days that each is likely to have. They reach back further, since a video can be dated anew. */
async function dueVideoDays(asking: Asking, report: Report, horizon: string): Promise<QueryState[]> {
  const { db, channelId, today: until } = asking;
  const queries: (QueryState & { videoIds: string[] })[] = [];
  let days = 0;
  for (const { video_id, published_at, read_until } of await videosDueDays(db, channelId, report, asking, CHUNK)) {
    const from = readFrom(read_until);
    const own = Math.max(1, (Date.parse(until) - Math.max(Date.parse(from), published_at.getTime())) / DAY);
    const query = queries.at(-1);
    const fits = query?.from === from && query.videoIds.length < LOWEST_ROW_LIMIT && days + own <= VIDEO_DAYS_PER_QUERY;
    if (fits) query.videoIds.push(video_id);
    else queries.push({ report, from, until, horizon, videoIds: [video_id] });
    days = fits ? days + own : own;
  }
  return queries;
}

/**
 * The order of the resource, as the queries that are due at each step. A step is done when it gives none, since each
 * query notes what it has read. The channel's totals come first: they tell which days there are, and if revenue is open.
 */
export async function* dueQueries(asking: Asking): AsyncGenerator<QueryState[]> {
  const { db, channelId, today, dayAt, syncAt, mayAskRevenue } = asking;
  const reads = await readsOf(db, channelId, [...CHANNEL_REPORTS, 'search_terms']);
  const readOf = (report: Report, subject = '') =>
    reads.find((each) => each.report === report && each.subject === subject);
  const isDue = (report: Report) => {
    const read = readOf(report);
    return !read || read.read_at < dayAt || (read.outcome !== 'read' && read.read_at < syncAt);
  };
  const always = { from: FIRST_DAY, until: today };
  const totals = (report: Report) =>
    isDue(report) ? [{ ...always, report, horizon: addDays(today, -LATE_BY_DAYS) }] : [];

  yield totals('channel_days');
  if (readOf('channel_days')?.outcome === 'refused') return;
  if (mayAskRevenue) yield totals('channel_revenue');
  const { first, last: horizon, lastOfRevenue } = await coveredDays(db, channelId);
  if (!first || !horizon) return;

  const periods = termPeriodsOf(first, horizon, await firstMonthOf(db, channelId, horizon));
  yield [
    ...(['traffic_source_days', 'country_months'] as const)
      .filter(isDue)
      .map((report) => ({ report, from: readFrom(readOf(report)?.read_until), until: today, horizon })),
    ...periods
      .filter(({ from, until }) => isPeriodDue(readOf('search_terms', from), until, asking))
      .map((period) => ({ report: 'search_terms' as const, ...period, horizon })),
  ];

  // A video's revenue comes with its other figures, which are then asked for alone only if that gave none.
  if (mayAskRevenue && lastOfRevenue && readOf('channel_revenue')?.outcome === 'read')
    yield await dueVideoDays(asking, 'video_revenue', lastOfRevenue);
  yield await dueVideoDays(asking, 'video_days', horizon);

  const ofVideos = (report: Report) => (videoIds: string[]) => ({ ...always, report, horizon, videoIds });
  const curveOf = (videoId: string) => ofVideos('audience_retention')([videoId]);
  yield inLookups(await videosDueTypes(db, channelId, asking, CHUNK)).map(ofVideos('video_types'));
  yield (await videosOwedCurves(db, channelId, asking, CHUNK)).map(curveOf);
  const left =
    curvesADay(await countCurrentVideos(db, channelId)) -
    (await countReadsSince(db, channelId, 'audience_retention', dayAt));
  yield (await videosWithOldCurves(db, channelId, asking, Math.max(0, left))).map(curveOf);
}
