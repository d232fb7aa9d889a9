import { API_NAMES, type Column, itemsOf, resultTableSchema } from '../schema/analytics.ts';
import { parseItems } from '../schema/page.ts';
import { REPORTS, type Report } from './analytics-reports.ts';
import type { YouTube } from './client.ts';
import { WRONG_CLOCK } from './clock.ts';
import { hasReason, hasRemedy, skip, type YouTubeError } from './errors.ts';
import { isTooFast, type Pacer } from './pace.ts';
import { readJson, withRetries } from './retry.ts';

/** Before any channel. */
export const FIRST_DAY = '2005-02-01';

export interface Query {
  report: Report;
  /** Pacific days, both included. */
  from: string;
  until: string;
  videoIds?: string[] | undefined;
  /** The report's metrics that are not to be asked for. */
  without?: Column[] | undefined;
}

/** Google does not take the query as it stands: one of its metrics, its dimensions or its size. */
export const isUnsupported = (error: unknown): error is YouTubeError =>
  hasReason(error, 'badRequest', 'invalid', 'invalidParameter', 'INVALID_ARGUMENT');

/** A query that is too large draws an internal error, or no answer in time. */
export const mayBeTooLarge = (error: unknown): error is YouTubeError =>
  hasRemedy(error, 'retry') && error.retryAfterMs === 0 && !isTooFast(error);

export const metricsOf = ({ report, without = [] }: Query): Column[] =>
  REPORTS[report].metrics.filter((metric) => !without.includes(metric));

const namesOf = (columns: Column[]) => columns.map((column) => API_NAMES[column]).join(',');

function paramsOf(query: Query) {
  const { series, dimensions, metrics, top, source } = REPORTS[query.report];
  const [startDate, endDate] = [query.from, query.until].map((day) =>
    series === 'month' ? `${day.slice(0, 7)}-01` : day,
  );
  return {
    startDate,
    endDate,
    dimensions: namesOf(dimensions),
    metrics: namesOf(metricsOf(query)),
    // Revenue by day has been seen to give no rows unless it is sorted.
    sort: top ? `-${API_NAMES[metrics[0]]}` : series,
    maxResults: Number.isFinite(top) ? top : undefined,
    filters: source ? `insightTrafficSourceType==${source}` : query.videoIds && `video==${query.videoIds.join(',')}`,
  };
}

/** A content owner names the channel in a filter, or else its videos, since Google takes only one of the two. */
function askedBy(contentOwner: string | undefined, channelId: string, query: Query) {
  const params = paramsOf(query);
  if (!contentOwner) return { ids: `channel==${channelId}`, ...params };
  const filters = query.videoIds ? params.filters : [`channel==${channelId}`, params.filters ?? []].flat().join(';');
  return { ids: `contentOwner==${contentOwner}`, ...params, filters, includeHistoricalChannelData: true };
}

/**
 * Asks the Analytics API, within its rate limit. The channel is named, so that no other's figures can be stored under it.
 * A query that `canShrink` is repeated only once if it may be too large, since a smaller one has the better chance.
 */
export async function queryAnalytics(
  youtube: YouTube,
  pacer: Pacer,
  channelId: string,
  query: Query,
  canShrink = false,
) {
  const { schema, dimensions, metrics } = REPORTS[query.report];
  const { contentOwner } = await youtube.findOwner('reports.query');
  // Google has no filter by channel for these. The content owner's files have them.
  if (contentOwner && query.report === 'ad_type_days') return parseItems(schema, []);
  const asked = askedBy(contentOwner, channelId, query);
  const send = () => youtube.call('reports.query', asked, (text) => readJson(resultTableSchema, text), { once: true });
  const isFinal = (error: unknown, attempts: number) => canShrink && attempts > 1 && mayBeTooLarge(error);
  const reply = await withRetries(() => pacer(send), youtube.google.retryPauseMs, youtube.signal, isFinal).catch(
    (error) => {
      // This API is enabled apart from the others, and a project without it can still load all the rest.
      throw hasRemedy(error, 'person') && error.reason !== WRONG_CLOCK ? skip(error.reason, error.message) : error;
    },
  );
  return parseItems(schema, itemsOf(reply, [...dimensions, ...metrics]));
}
