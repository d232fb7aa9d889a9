import { shuffled } from '../../common/lists.ts';
import { addDays } from '../../common/time.ts';
import { compareFigures } from '../../warehouse/analytics/figures.ts';
import { readsOf, sampleReads } from '../../warehouse/pipeline/analytics-reads.ts';
import { FIRST_DAY, type Query, type Report } from '../../youtube/analytics.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { CHANNEL_REPORTS, firstMonthOf, REVISED_FOR_DAYS, termPeriodsOf } from '../load-analytics/due.ts';
import { fetchFigures } from '../load-analytics/query.ts';
import type { Audit, Sampler } from './audit.ts';

/** How many videos are sampled for each report. A curve is a query for each. */
const VIDEOS = { video_days: 4, video_revenue: 2, video_types: IDS_PER_CALL, audience_retention: 3 };

/** Asks again for days that have been read. Those that Google still revises may have changed since the sync. */
async function compare(audit: Audit, query: Query, readUntil: string): Promise<void> {
  const { reading } = audit;
  const { table, rows } = await fetchFigures(reading, query);
  const settledUntil = addDays(readUntil, -REVISED_FOR_DAYS);
  for (const { id, row, state } of await compareFigures(reading.db, reading.channelId, { table, rows })) {
    const { day, month, period_end, video_id } = row;
    const lastDay = String(day ?? period_end ?? (month ? addDays(String(month), 30) : readUntil));
    // A month that is not over has grown since, as it should.
    if (lastDay > readUntil) continue;
    // A curve moves with every view.
    if (state === 'same' || (state === 'stale' && query.report === 'audience_retention')) audit.agree(table, id);
    else {
      const is_old = lastDay < settledUntil || (state === 'missing' && !period_end);
      audit.differ({ table, id, fault: state, is_old, video_id: video_id?.toString() });
    }
  }
}

/** A dozen queries, from the Analytics API's own bucket: the channel's figures whole, and a few of its videos'. */
export const sampleAnalytics: Sampler = async function* (audit) {
  const { db, channelId } = audit.reading;
  audit.isSampleOnly = true;
  const all = await readsOf(db, channelId, [...CHANNEL_REPORTS, 'search_terms']);
  const reads = all.filter(({ outcome }) => outcome === 'read');
  const [terms] = shuffled(reads.filter(({ report }) => report === 'search_terms'));
  const sampled = reads.filter((read) => read === terms || read.report !== 'search_terms');
  for (const { report, subject, read_until } of sampled) {
    if (!read_until) continue;
    const [period] = subject ? termPeriodsOf(subject, subject, await firstMonthOf(db, channelId, read_until)) : [];
    yield await compare(audit, { report, from: FIRST_DAY, until: read_until, ...period }, read_until);
  }
  const hasRevenue = reads.some(({ report }) => report === 'channel_revenue');
  for (const [report, count] of Object.entries(VIDEOS) as [Report, number][]) {
    const videos = report === 'video_revenue' && !hasRevenue ? [] : await sampleReads(db, channelId, report, count);
    const [until] = videos.flatMap(({ read_until }) => read_until ?? []).sort();
    const ids = videos.map(({ video_id }) => video_id);
    for (const videoIds of report === 'audience_retention' ? ids.map((id) => [id]) : [ids])
      if (until) yield await compare(audit, { report, from: FIRST_DAY, until, videoIds }, until);
  }
};
