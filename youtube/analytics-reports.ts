import * as z from 'zod';
import {
  ACTIVITY,
  ADS,
  AUDIENCE,
  CONCURRENT,
  type Column,
  DIMENSIONS,
  type Figures,
  PLAYLISTS,
  RETENTION,
  REVENUE,
  SHARES,
  VIEWS,
  WATCHING,
} from '../schema/analytics.ts';

interface Options {
  /** It is asked for with the ids of videos: of one at a time, or of many. */
  videos?: 'one' | 'many';
  /** Its rows come with the most of their first metric first, and no more than this many. */
  top?: number;
  /** It has only the views that came from this traffic source. */
  source?: 'YT_SEARCH' | 'RELATED_VIDEO' | 'EXT_URL';
}

function report(dimensions: (keyof typeof DIMENSIONS)[], metrics: z.ZodRawShape, options: Options = {}) {
  const keys = Object.fromEntries(dimensions.map((name) => [name, DIMENSIONS[name]]));
  return {
    ...options,
    dimensions,
    /** The report is of no use without the first. It does without any other that Google refuses. */
    metrics: Object.keys(metrics) as [Column, ...Column[]],
    /** The dimension of time that its rows run along, if they do. */
    series: dimensions.find((name) => name === 'day' || name === 'month'),
    schema: z.object({ ...keys, ...metrics }) as z.ZodType<Figures>,
  };
}

/** What Tubewell asks of the Analytics API. Some metrics that Google documents make it fail or give no rows, and are left out. */
export const REPORTS = {
  channel_days: report(['day'], ACTIVITY),
  channel_revenue: report(['day'], REVENUE),
  video_days: report(['day', 'video_id'], ACTIVITY, { videos: 'many' }),
  video_revenue: report(['day', 'video_id'], { ...REVENUE, ...ACTIVITY }, { videos: 'many' }),
  lifetime_views: report(['video_id'], VIEWS, { videos: 'many', top: 200 }),
  video_types: report(['video_id', 'content_type'], VIEWS, { videos: 'many', top: 200 }),
  audience_retention: report(['elapsed_ratio'], RETENTION, { videos: 'one' }),
  stream_minutes: report(['minute'], CONCURRENT, { videos: 'one' }),
  traffic_source_days: report(['day', 'source_type'], WATCHING),
  device_days: report(['day', 'device_type'], WATCHING),
  playback_location_days: report(['day', 'location_type'], WATCHING),
  subscribed_status_days: report(['day', 'subscribed_status'], WATCHING),
  ad_type_days: report(['day', 'ad_type'], ADS),
  country_months: report(['month', 'country_code'], WATCHING),

  // These take no dimension of time, so each period is a query.
  countries: report(['country_code'], WATCHING, { top: Infinity }),
  audience_months: report(['age_group', 'gender'], AUDIENCE),
  sharing_months: report(['sharing_service'], SHARES, { top: Infinity }),
  playlist_months: report(['playlist_id'], PLAYLISTS, { top: 200 }),
  suggested_videos: report(['referrer'], VIEWS, { top: 25, source: 'RELATED_VIDEO' }),
  outside_sites: report(['referrer'], VIEWS, { top: 25, source: 'EXT_URL' }),
  search_terms: report(['term'], VIEWS, { top: 25, source: 'YT_SEARCH' }),
};
export type Report = keyof typeof REPORTS;

export const ALL_REPORTS = Object.keys(REPORTS) as Report[];
export const VIDEO_REPORTS = ALL_REPORTS.filter((name) => REPORTS[name].videos);
/** Those that cover the whole channel, and any length of time, in one query. */
export const CHANNEL_REPORTS = ALL_REPORTS.filter((name) => !REPORTS[name].videos && REPORTS[name].series);
export const PERIOD_REPORTS = ALL_REPORTS.filter((name) => !REPORTS[name].videos && !REPORTS[name].series);
