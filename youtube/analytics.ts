import * as z from 'zod';
import {
  ACTIVITY,
  API_NAMES,
  type Column,
  DIMENSIONS,
  type Figures,
  RETENTION,
  REVENUE,
  resultTableSchema,
  VIEWS,
  WATCHING,
} from '../schema/analytics.ts';
import { parseItems } from '../schema/page.ts';
import type { Params, YouTube } from './client.ts';
import { hasRemedy, skip } from './errors.ts';
import type { Pacer } from './pace.ts';
import { readJson, withRetries } from './retry.ts';

/** Before any channel. */
export const FIRST_DAY = '2005-02-01';

const namesOf = (columns: string[]) => columns.map((column) => API_NAMES[column as Column]).join(',');

function report(dimensions: (keyof typeof DIMENSIONS)[], metrics: z.ZodRawShape, params: Params = {}) {
  const keys = Object.fromEntries(dimensions.map((name) => [name, DIMENSIONS[name]]));
  return {
    /** The dimension of time that its rows run along, if they do. */
    series: dimensions.find((name) => name === 'day' || name === 'month'),
    schema: z.object({ ...keys, ...metrics }) as z.ZodType<Figures>,
    // Revenue by day has been seen to give no rows unless it is sorted.
    params: {
      dimensions: namesOf(dimensions),
      metrics: namesOf(Object.keys(metrics)),
      sort: namesOf(dimensions.slice(0, 1)),
      ...params,
    },
  };
}

/** One wrong metric fails a query, and some that Google documents make it answer with no rows. These avoid both. */
export const REPORTS = {
  channel_days: report(['day'], ACTIVITY),
  channel_revenue: report(['day'], REVENUE),
  video_days: report(['day', 'video_id'], ACTIVITY),
  video_revenue: report(['day', 'video_id'], { ...ACTIVITY, ...REVENUE }),
  video_types: report(['video_id', 'content_type'], VIEWS, { sort: '-views', maxResults: 200 }),
  audience_retention: report(['elapsed_ratio'], RETENTION, { sort: undefined }),
  traffic_source_days: report(['day', 'source_type'], WATCHING),
  country_months: report(['month', 'country_code'], WATCHING),
  search_terms: report(['term'], VIEWS, {
    filters: 'insightTrafficSourceType==YT_SEARCH',
    sort: '-views',
    maxResults: 25,
  }),
};
export type Report = keyof typeof REPORTS;

/** Those that are asked for by video. */
export const VIDEO_REPORTS: Report[] = ['video_days', 'video_revenue', 'video_types', 'audience_retention'];

export interface Query {
  report: Report;
  /** Pacific days, both included. */
  from: string;
  until: string;
  videoIds?: string[] | undefined;
}

/** Asks the Analytics API once, within its rate limit. The channel is named, so that no other's figures can be stored under it. */
export async function queryAnalytics(
  youtube: YouTube,
  pacer: Pacer,
  channelId: string,
  { report, from, until, videoIds }: Query,
) {
  const { series, schema, params } = REPORTS[report];
  const [startDate, endDate] = [from, until].map((day) => (series === 'month' ? `${day.slice(0, 7)}-01` : day));
  const asked = {
    ids: `channel==${channelId}`,
    startDate,
    endDate,
    ...params,
    ...(videoIds && { filters: `video==${videoIds.join(',')}` }),
  };
  const send = () => youtube.call('reports.query', asked, (text) => readJson(resultTableSchema, text), { once: true });
  const items = await withRetries(() => pacer(send), youtube.google.retryPauseMs, youtube.signal).catch((error) => {
    // This API is enabled apart from the others, and a project without it can still load all the rest.
    throw hasRemedy(error, 'person') ? skip(error.reason, error.message) : error;
  });
  return parseItems(schema, items);
}
