import { FAILURES_BEFORE_GAP } from '../../common/policies.ts';
import { addDays, earlier, lastOfMonth } from '../../common/time.ts';
import type { Figures } from '../../schema/analytics.ts';
import type { TableFigures } from '../../warehouse/analytics/figures.ts';
import { noteFallback, refusedOf } from '../../warehouse/pipeline/analytics-fallbacks.ts';
import { forgetReads, noteReads, readsOf } from '../../warehouse/pipeline/analytics-reads.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { isUnsupported, type Query } from '../../youtube/analytics.ts';
import { REPORTS, type Report } from '../../youtube/analytics-reports.ts';
import { isFailure, type PageResult, type Reader, type Reading, reader } from '../paging/reader.ts';
import { afterLifetimeViews } from './lifetime-views.ts';
import { halvesOf, isAnsweredInPart, mayBeNarrowed, nextStepOf, refusedMetrics, type Stepped } from './narrow.ts';
import { fetchFigures } from './reply.ts';

/** Google names no limit on a reply's rows. None is taken to be lower than this. */
export const LOWEST_ROW_LIMIT = 100;

/** How Google refuses revenue to a grant without its scope, and to a channel outside the Partner Program. */
const NO_REVENUE = ['insufficientPermissions', 'grantRefused', 'forbidden'];

export const gapSubjectOf = (report: Report) => `analytics ${report}`;

/** The subject of the gap for one day that Google fails. A reply that has the day fills it. */
const stepSubjectOf = (report: Report, { day, month, video_id }: Figures) =>
  `${gapSubjectOf(report)} ${[video_id, report === 'country_months' ? String(day ?? month).slice(0, 7) : day].filter(Boolean).join(' ')}`;

export interface QueryState extends Stepped {
  /** The last day for which YouTube is known to have figures. */
  horizon: string;
  /** An earlier reply had rows, and this query asks whether more follow. */
  isFollowUp?: boolean;
}

type Outcome = PageResult<QueryState>;

/** What a reading of the query is noted under: its videos, the first day of its period, or nothing. */
export const subjectsOf = ({ report, videoIds, from }: Query) => videoIds ?? [REPORTS[report].series ? '' : from];

// These figures can be read on any day, so they wait behind data that cannot.
export const cursorOf = (query: QueryState): Cursor<QueryState> =>
  analyticsQuery.cursor(TIER.backfill, query, `${query.report} ${query.videoIds?.[0] ?? query.from}`);

/** A reply that ends early may have been cut, so it is asked again from its last day, until that brings nothing more. */
function startAfterCut({ report, from, until, isFollowUp, ...state }: QueryState, rows: Figures[]): string | undefined {
  const { series } = REPORTS[report];
  if (!series || rows.length === 0) return undefined;
  const horizon = earlier(state.horizon, until);
  const last = [...new Set(rows.map((row) => String(row[series])))].sort().at(-1) ?? from;
  const after = addDays(series === 'day' ? last : lastOfMonth(last), 1);
  const mayBeCut = rows.length >= LOWEST_ROW_LIMIT;
  if (last > from && (after <= horizon || ((isFollowUp || state.stepDays) && mayBeCut))) return last;
  return last <= from && after <= horizon && mayBeCut ? after : undefined;
}

/** Stores a reply, and goes on to the query's next days or notes that it has been read. */
function afterReply(cursor: Cursor<QueryState>, reply: TableFigures, { channelId }: Reading): Outcome {
  const { state } = cursor;
  const { report, horizon, isFollowUp = false } = state;
  // Outside the Partner Program, Google either refuses revenue or gives zeros. Those zeros are not stored.
  const isBlank = report === 'channel_revenue' && !isFollowUp && reply.rows.every((row) => !row.estimated_revenue);
  const filled = REPORTS[report].series ? reply.rows.map((row) => stepSubjectOf(report, row)) : [];
  const changes = { figures: isBlank ? undefined : reply, rejected: reply.rejected, filled };
  const rows = changes.figures?.rows ?? [];
  const step = nextStepOf(state);
  const from = startAfterCut(step, rows) ?? (step.until < state.until ? addDays(step.until, 1) : undefined);
  if (from)
    return { ...changes, next: { ...cursor, state: { ...state, from, isFollowUp: isFollowUp || rows.length > 0 } } };

  // An empty reply proves nothing, so its days are asked for again.
  const read_until = rows.length > 0 ? horizon : isFollowUp ? earlier(state.from, horizon) : null;
  const outcome = read_until ? 'read' : 'empty';
  const reports: Report[] = report === 'video_revenue' && read_until ? [report, 'video_days'] : [report];
  return {
    ...changes,
    write: (trx, read_at) =>
      noteReads(trx, channelId, reports, subjectsOf(state), { outcome, read_until, reason: null, read_at }),
  };
}

/** The query's days after its next step, to be tried whole again. Undefined if there are none. */
function withoutStep(state: QueryState): QueryState | undefined {
  const from = addDays(nextStepOf(state).until, 1);
  return from <= state.until ? { ...state, from, stepDays: undefined } : undefined;
}

/** Goes on with less of the query, if Google answers that. One day that fails alone becomes a gap. Otherwise the error stands. */
async function afterFailure(cursor: Cursor<QueryState>, error: unknown, reading: Reading): Promise<Outcome> {
  if (!mayBeNarrowed(error)) throw error;
  const { state } = cursor;
  const [half, ...others] = halvesOf(state);
  if (half && (await isAnsweredInPart(reading, nextStepOf(state))))
    return { next: { ...cursor, state: half }, open: others.map(cursorOf) };
  const rest = !half && state.stepDays ? withoutStep(state) : undefined;
  if (rest && (await isAnsweredInPart(reading, rest))) {
    const subject = stepSubjectOf(state.report, { day: state.from, video_id: state.videoIds?.[0] });
    const detail = `Could not read ${state.report} for ${state.from}. ${error.message} \`tubewell backfill --only analytics\` asks again.`;
    const gap = { resource: 'analytics', subject, reason: error.reason, detail };
    return { gap, next: { ...cursor, state: rest } };
  }
  const refused = isUnsupported(error) ? await refusedMetrics(reading, nextStepOf(state)) : [];
  if (refused.length === 0) throw error;
  const without = [...(state.without ?? []), ...refused];
  return {
    next: { ...cursor, state: { ...state, without } },
    write: (trx, now) => noteFallback(trx, reading.channelId, state.report, without, now),
  };
}

/** One query of any report. What is to be asked, and when, is in due.ts. */
export const analyticsQuery: Reader<QueryState> = reader<QueryState>({
  kind: 'analyticsQuery',
  resource: 'analytics',
  rank: 1,
  // A reply can be a hundred times the size of a page of comments.
  mostAtOnce: 3,
  givesUpAfter: FAILURES_BEFORE_GAP.analytics,
  async read(stored, reading) {
    const { report, without = [] } = stored.state;
    // Another query of the report may have met a refusal since this one was planned.
    const refused = await refusedOf(reading.db, reading.channelId, report);
    const cursor = { ...stored, state: { ...stored.state, without: [...new Set([...without, ...refused])] } };
    return fetchFigures(reading, nextStepOf(cursor.state), halvesOf(cursor.state).length > 0).then(
      (reply) =>
        report === 'lifetime_views' ? afterLifetimeViews(reply, reading) : afterReply(cursor, reply, reading),
      (error) => afterFailure(cursor, error, reading),
    );
  },
  async giveUp({ state }, error, { db, channelId }) {
    const { report } = state;
    const { reason, message } = error;
    // Google does not document countries by month. Each month can be asked for alone instead.
    // A failure of what Google has answered before is taken to be passing.
    const hasWorked = async () => (await readsOf(db, channelId, [report])).some(({ read_until }) => read_until);
    if (report === 'country_months' && (isUnsupported(error) || (mayBeNarrowed(error) && !(await hasWorked()))))
      return {
        write: (trx, now) =>
          noteFallback(trx, channelId, report, ['month'], now).then(() => forgetReads(trx, channelId, [report])),
      };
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
