import { shuffled } from '../../common/lists.ts';
import { addDays, lastOfMonth } from '../../common/time.ts';
import { endedStreams } from '../../warehouse/analytics/days.ts';
import { compareFigures } from '../../warehouse/analytics/figures.ts';
import { refusedOf } from '../../warehouse/pipeline/analytics-fallbacks.ts';
import { readsOf, sampleReads } from '../../warehouse/pipeline/analytics-reads.ts';
import type { Query } from '../../youtube/analytics.ts';
import { CHANNEL_REPORTS, PERIOD_REPORTS, REPORTS, type Report } from '../../youtube/analytics-reports.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { firstDayOf } from '../load-analytics/due.ts';
import { halvesOf, isAnsweredInPart, mayBeNarrowed, nextStepOf, type Stepped } from '../load-analytics/narrow.ts';
import { firstMonthOf, REVISED_FOR_DAYS, termPeriodsOf } from '../load-analytics/periods.ts';
import { fetchFigures } from '../load-analytics/reply.ts';
import type { Reading } from '../paging/reader.ts';
import type { Audit, Sampler } from './audit.ts';

/** How many videos are sampled for each report. A curve is a query for each. */
const VIDEOS = { video_days: 4, video_revenue: 2, video_types: IDS_PER_CALL, audience_retention: 3 };

/** It is only a sample, so of a query that is too large one half will do. */
async function fetchSample(reading: Reading, query: Stepped): ReturnType<typeof fetchFigures> {
  const [half] = halvesOf(query);
  try {
    return await fetchFigures(reading, nextStepOf(query), Boolean(half));
  } catch (error) {
    if (half && mayBeNarrowed(error) && (await isAnsweredInPart(reading, nextStepOf(query))))
      return fetchSample(reading, half);
    throw error;
  }
}

/** Asks again for days that have been read. Those that Google still revises may have changed since the sync. */
async function compare(audit: Audit, query: Query, readUntil: string): Promise<void> {
  const { db, channelId } = audit.reading;
  const figures = await fetchSample(audit.reading, { ...query, without: await refusedOf(db, channelId, query.report) });
  const { table } = figures;
  const settledUntil = addDays(readUntil, -REVISED_FOR_DAYS);
  for (const { id, row, state } of await compareFigures(db, channelId, figures)) {
    const { day, month, period_end, video_id } = row;
    const lastDay = String(day ?? period_end ?? (month ? lastOfMonth(String(month)) : query.until));
    // A month that is not over has grown since, as it should.
    if (lastDay > readUntil) continue;
    // Zeros say nothing that a missing row does not, and a curve moves with every view.
    const isIdle = state === 'missing' && REPORTS[query.report].metrics.every((metric) => row[metric] === 0);
    if (state === 'same' || isIdle || (state === 'stale' && query.report === 'audience_retention'))
      audit.agree(table, id);
    else {
      // A revision can bring a row into a period's top, or over Google's threshold.
      const is_old = lastDay < settledUntil || (state === 'missing' && !PERIOD_REPORTS.includes(query.report));
      audit.differ({ table, id, fault: state, is_old, video_id: video_id?.toString() });
    }
  }
}

/** The channel's figures by day whole, and one period of each report that is read by the month. */
async function* sampleChannel(audit: Audit): AsyncGenerator<void> {
  const { db, channelId } = audit.reading;
  const reads = shuffled(await readsOf(db, channelId, [...CHANNEL_REPORTS, ...PERIOD_REPORTS]));
  for (const report of [...CHANNEL_REPORTS, ...PERIOD_REPORTS]) {
    const { subject, read_until } = reads.find((read) => read.report === report && read.outcome === 'read') ?? {};
    if (!read_until) continue;
    let days = subject
      ? { from: subject, until: lastOfMonth(subject) }
      : { from: await firstDayOf(db, channelId, read_until), until: read_until };
    if (report === 'search_terms')
      [days = days] = termPeriodsOf(days.from, days.from, await firstMonthOf(db, channelId, read_until));
    yield await compare(audit, { report, ...days }, read_until);
  }
}

/** A few of the channel's videos, and one of its streams. */
async function* sampleVideos(audit: Audit): AsyncGenerator<void> {
  const { db, channelId } = audit.reading;
  const hasRevenue = (await readsOf(db, channelId, ['channel_revenue'])).some(({ outcome }) => outcome === 'read');
  for (const [report, count] of Object.entries(VIDEOS) as [Report, number][]) {
    const videos = report === 'video_revenue' && !hasRevenue ? [] : await sampleReads(db, channelId, report, count);
    const [until] = videos.flatMap(({ read_until }) => read_until ?? []).sort();
    const ids = videos.map(({ video_id }) => video_id);
    for (const videoIds of report === 'audience_retention' ? ids.map((id) => [id]) : [ids])
      if (until)
        yield await compare(audit, { report, from: await firstDayOf(db, channelId, until), until, videoIds }, until);
  }
  for (const { video_id, read_until } of await sampleReads(db, channelId, 'stream_minutes', 1)) {
    const stream =
      read_until && (await endedStreams(db, channelId, read_until)).find((each) => each.video_id === video_id);
    if (stream) yield await compare(audit, { report: 'stream_minutes', ...stream, videoIds: [video_id] }, read_until);
  }
}

/** About twenty queries, from the Analytics API's own bucket. */
export const sampleAnalytics: Sampler = async function* (audit) {
  audit.isSampleOnly = true;
  yield* sampleChannel(audit);
  yield* sampleVideos(audit);
};
