import { addDays, daysIn, earlier, lastOfMonth, later } from '../../common/time.ts';
import { coveredDays, endedStreams, foundingDay, watchedMonths } from '../../warehouse/analytics/days.ts';
import type { Db } from '../../warehouse/database.ts';
import { refusedOf } from '../../warehouse/pipeline/analytics-fallbacks.ts';
import {
  countCurrentVideos,
  countReadsSince,
  type Occasion,
  readsOf,
  videosDueCheck,
  videosDueDays,
  videosDueTypes,
  videosOwedCurves,
  videosWithOldCurves,
} from '../../warehouse/pipeline/analytics-reads.ts';
import { FIRST_DAY } from '../../youtube/analytics.ts';
import { CHANNEL_REPORTS, PERIOD_REPORTS, type Report } from '../../youtube/analytics-reports.ts';
import { inLookups } from '../../youtube/methods.ts';
import { duePeriods, firstMonthOf, REVISED_FOR_DAYS, termPeriodsOf } from './periods.ts';
import { LOWEST_ROW_LIMIT, type QueryState } from './query.ts';

/** A day's figures come this late. */
const LATE_BY_DAYS = 3;
/** The rows that one query of videos' days is meant to bring, which keeps memory flat. */
export const VIDEO_DAYS_PER_QUERY = 16_000;
/** The videos that are planned for at a time. */
const CHUNK = 1000;
/** Curves that are read again in a day: enough to go round a channel in a month. */
const curvesADay = (videos: number) => Math.max(50, Math.ceil(videos / 25));

const BREAKDOWNS: Report[] = ['traffic_source_days', 'device_days', 'playback_location_days', 'subscribed_status_days'];

export interface Asking extends Occasion {
  db: Db;
  channelId: string;
  today: string;
  mayAskRevenue: boolean;
}

/** No query starts before this day. Google has been seen to date a channel in 1970. */
export const firstDayOf = async (db: Db, channelId: string, today: string): Promise<string> =>
  later(FIRST_DAY, earlier((await foundingDay(db, channelId)) ?? FIRST_DAY, today));

const revisedSince = (day: string) => addDays(day, -REVISED_FOR_DAYS);

/** Packs videos into queries by the days that each query would cover. */
async function dueVideoDays(asking: Asking, report: Report, firstDay: string, horizon: string): Promise<QueryState[]> {
  const { db, channelId, today: until } = asking;
  const queries: (QueryState & { videoIds: string[] })[] = [];
  for (const video of await videosDueDays(db, channelId, report, asking, CHUNK)) {
    const unreadFrom = video.did_differ ? firstDay : earlier(video.published_on, revisedSince(horizon));
    const own = later(firstDay, video.read_until ? revisedSince(earlier(video.read_until, until)) : unreadFrom);
    const query = queries.at(-1);
    const from = earlier(own, query?.from ?? own);
    const size = (query?.videoIds.length ?? 0) + 1;
    if (query && size <= LOWEST_ROW_LIMIT && size * daysIn({ from, until }) <= VIDEO_DAYS_PER_QUERY)
      Object.assign(query, { from, videoIds: [...query.videoIds, video.video_id] });
    else queries.push({ report, from: own, until, horizon, videoIds: [video.video_id] });
  }
  return queries;
}

/** The queries by month and by stream. */
async function dueByPeriod(
  asking: Asking,
  first: string,
  horizon: string,
  asksCountries: boolean,
): Promise<QueryState[]> {
  const { db, channelId } = asking;
  const reports = [
    ...PERIOD_REPORTS.filter((report) => report !== 'countries' || asksCountries),
    'stream_minutes' as const,
  ];
  const reads = await readsOf(db, channelId, reports);
  const months = (await watchedMonths(db, channelId)).map((from) => ({ from, until: lastOfMonth(from) }));
  const periods: Partial<Record<Report, Pick<QueryState, 'from' | 'until' | 'videoIds'>[]>> = {
    search_terms: termPeriodsOf(first, horizon, await firstMonthOf(db, channelId, horizon)).reverse(),
    stream_minutes: (await endedStreams(db, channelId, horizon)).map(({ video_id, ...days }) => ({
      ...days,
      videoIds: [video_id],
    })),
  };
  return reports.flatMap((report) =>
    duePeriods(
      (periods[report] ?? months).map((period) => ({ ...period, report, horizon })),
      reads.filter((read) => read.report === report),
      asking,
    ),
  );
}

/**
 * The order of the resource, as the queries that are due at each step. A step is done when it gives none, since each
 * query notes what it has read. The channel's totals come first: they tell which days there are, and if revenue is open.
 */
export async function* dueQueries(asking: Asking): AsyncGenerator<QueryState[]> {
  const { db, channelId, today, dayAt, syncAt, mayAskRevenue } = asking;
  const reads = await readsOf(db, channelId, CHANNEL_REPORTS);
  const readOf = (report: Report) => reads.find((each) => each.report === report);
  /** Each is read daily, and at every sync while its outcome is one of these. */
  const isDue = (report: Report, ...outcomes: string[]) => {
    const read = readOf(report);
    return !read || read.read_at < dayAt || (outcomes.includes(read.outcome) && read.read_at < syncAt);
  };
  const always = { from: await firstDayOf(db, channelId, today), until: today };
  /** Later readings reach back from the last day that had anything, so that an idle channel's reply is not empty. */
  const totals = async (report: Report, latest: 'last' | 'lastEarning') => {
    if (!isDue(report, 'refused', 'empty')) return [];
    const known = readOf(report)?.read_until && (await coveredDays(db, channelId))[latest];
    const from = known ? later(always.from, revisedSince(earlier(known, today))) : always.from;
    return [{ from, until: today, report, horizon: addDays(today, -LATE_BY_DAYS) }];
  };

  yield await totals('channel_days', 'last');
  if (readOf('channel_days')?.outcome === 'refused') return;
  if (mayAskRevenue) yield await totals('channel_revenue', 'lastEarning');
  const { first, last: horizon, lastOfRevenue } = await coveredDays(db, channelId);
  if (!first || !horizon) return;
  const paidUntil = mayAskRevenue && readOf('channel_revenue')?.outcome === 'read' ? lastOfRevenue : null;

  const breakdown = (report: Report, last = horizon) => {
    const readUntil = readOf(report)?.read_until;
    const from = earlier(today, readUntil ? later(first, revisedSince(readUntil)) : first);
    return isDue(report, 'refused') ? [{ report, from, until: today, horizon: last }] : [];
  };
  const asksCountries = (await refusedOf(db, channelId, 'country_months')).includes('month');
  yield [
    ...BREAKDOWNS.flatMap((report) => breakdown(report)),
    ...(asksCountries ? [] : breakdown('country_months')),
    ...(paidUntil ? breakdown('ad_type_days', paidUntil) : []),
  ];

  // A video's revenue comes with its other figures, which are then asked for alone only if that gave none.
  if (paidUntil) yield await dueVideoDays(asking, 'video_revenue', always.from, paidUntil);
  yield await dueVideoDays(asking, 'video_days', always.from, horizon);

  const ofVideos =
    (report: Report, until = today) =>
    (videoIds: string[]) => ({ from: always.from, until, report, horizon, videoIds });
  const checkedUntil = later(always.from, earlier(paidUntil ?? horizon, horizon));
  yield inLookups(await videosDueCheck(db, channelId, asking, CHUNK)).map(ofVideos('lifetime_views', checkedUntil));
  yield inLookups(await videosDueTypes(db, channelId, asking, CHUNK)).map(ofVideos('video_types'));
  yield await dueByPeriod(asking, first, horizon, asksCountries);

  const curveOf = (videoId: string) => ofVideos('audience_retention')([videoId]);
  yield (await videosOwedCurves(db, channelId, asking, CHUNK)).map(curveOf);
  const left =
    curvesADay(await countCurrentVideos(db, channelId)) -
    (await countReadsSince(db, channelId, 'audience_retention', dayAt));
  yield (await videosWithOldCurves(db, channelId, asking, Math.max(0, left))).map(curveOf);
}
