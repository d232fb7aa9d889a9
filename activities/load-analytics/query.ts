import { distinctBy } from '../../common/lists.ts';
import { FAILURES_BEFORE_GAP } from '../../common/policies.ts';
import { addDays } from '../../common/time.ts';
import type { Figures } from '../../schema/analytics.ts';
import type { Rejection } from '../../schema/page.ts';
import type { TableFigures } from '../../warehouse/analytics/figures.ts';
import { tableOfReport } from '../../warehouse/analytics/tables.ts';
import { noteReads } from '../../warehouse/pipeline/analytics-reads.ts';
import { type Query, queryAnalytics, REPORTS, type Report } from '../../youtube/analytics.ts';
import { isFailure, type Reading, reader } from '../paging/reader.ts';

/** Google names no limit on a reply's rows. None is taken to be lower than this. */
export const LOWEST_ROW_LIMIT = 100;

/** How Google refuses revenue to a grant without its scope, and to a channel outside the Partner Program. */
const NO_REVENUE = ['insufficientPermissions', 'grantRefused', 'forbidden'];

export const gapSubjectOf = (report: Report) => `analytics ${report}`;

export interface QueryState extends Query {
  /** The last day for which YouTube is known to have figures. */
  horizon: string;
  /** An earlier reply had rows, and this query asks whether more follow. */
  isFollowUp?: boolean;
}

/** A stream is counted as live and later as on demand, so a video can have several types. The most viewed is its own. */
function mainTypes(rows: Figures[]): Figures[] {
  const known = rows.filter(({ content_type }) => !/unspecified/.test(String(content_type)));
  known.sort((a, b) => Number(a.views) - Number(b.views));
  return distinctBy(known, (row) => row.video_id).map(({ video_id, content_type }) => ({ video_id, content_type }));
}

/** Asks for a report, and gives its rows as their table takes them. */
export async function fetchFigures(
  { youtube, context, channelId }: Reading,
  query: Query,
): Promise<TableFigures & { rejected: Rejection[] }> {
  const { report, from, until, videoIds } = query;
  const { rows, rejected } = await queryAnalytics(youtube, context.pacers.analytics, channelId, query);
  const table = tableOfReport(report);
  if (report === 'audience_retention')
    return { table, rejected, rows: rows.map((row) => ({ ...row, video_id: videoIds?.[0] })) };
  if (report === 'search_terms')
    return { table, rejected, rows: rows.map((row) => ({ ...row, period_start: from, period_end: until })) };
  const asked = videoIds ? rows.filter(({ video_id }) => videoIds.includes(String(video_id))) : rows;
  return { table, rejected, rows: report === 'video_types' ? mainTypes(asked) : asked };
}

/** A reply that ends early may have been cut, so it is asked again from its last day, until that brings nothing more. */
function nextStart({ report, from, horizon, isFollowUp }: QueryState, rows: Figures[]): string | undefined {
  const { series } = REPORTS[report];
  if (!series || rows.length === 0) return undefined;
  const last = [...new Set(rows.map((row) => String(row[series])))].sort().at(-1) ?? from;
  const after = series === 'day' ? addDays(last, 1) : `${addDays(last, 31).slice(0, 7)}-01`;
  const mayBeCut = rows.length >= LOWEST_ROW_LIMIT;
  if (last > from && (after <= horizon || (isFollowUp && mayBeCut))) return last;
  return last === from && after <= horizon && mayBeCut ? after : undefined;
}

const subjectsOf = ({ report, videoIds, from }: Query) => videoIds ?? [report === 'search_terms' ? from : ''];

/** One query of any report. What is to be asked, and when, is in due.ts. */
export const analyticsQuery = reader<QueryState>({
  kind: 'analyticsQuery',
  resource: 'analytics',
  rank: 1,
  // A reply can be a hundred times the size of a page of comments.
  mostAtOnce: 3,
  givesUpAfter: FAILURES_BEFORE_GAP.analytics,
  async read(cursor, reading) {
    const { state } = cursor;
    const { report, horizon, isFollowUp } = state;
    const { table, rows, rejected } = await fetchFigures(reading, state);
    // Outside the Partner Program, Google either refuses revenue or gives zeros. Those zeros are not stored.
    const isBlank = report === 'channel_revenue' && !isFollowUp && rows.every((row) => !row.estimated_revenue);
    const figures = { table, rows: isBlank ? [] : rows };
    const from = nextStart(state, figures.rows);
    if (from) return { figures, rejected, next: { ...cursor, state: { ...state, from, isFollowUp: true } } };

    // An empty reply proves nothing, so its days are asked for again.
    const hasRows = figures.rows.length > 0;
    const read_until = hasRows ? horizon : isFollowUp ? state.from : null;
    const outcome = read_until ? 'read' : 'empty';
    const reports: Report[] = report === 'video_revenue' && read_until ? [report, 'video_days'] : [report];
    return {
      figures,
      rejected,
      write: (trx, read_at) =>
        noteReads(trx, reading.channelId, reports, subjectsOf(state), { outcome, read_until, reason: null, read_at }),
    };
  },
  async giveUp({ state }, error, { channelId }) {
    const { report } = state;
    const { reason, message } = error;
    const isExpected = report === 'channel_revenue' && NO_REVENUE.includes(reason);
    const detail = `Could not read ${report}. ${message}`;
    const how = { outcome: 'refused', read_until: null, reason } as const;
    const gap = { resource: 'analytics', subject: gapSubjectOf(report), reason, detail, isFailure: isFailure(error) };
    return {
      gap: isExpected ? undefined : gap,
      note: report === 'channel_days' ? { skip_reason: message } : undefined,
      write: (trx, read_at) => noteReads(trx, channelId, [report], subjectsOf(state), { ...how, read_at }),
    };
  },
});
