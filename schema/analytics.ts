import * as z from 'zod';
import { id, text } from './fields.ts';

/** The Analytics API's dimensions and metrics, by the columns that they fill. */
export const API_NAMES = {
  day: 'day',
  month: 'month',
  video_id: 'video',
  country_code: 'country',
  source_type: 'insightTrafficSourceType',
  term: 'insightTrafficSourceDetail',
  referrer: 'insightTrafficSourceDetail',
  device_type: 'deviceType',
  location_type: 'insightPlaybackLocationType',
  subscribed_status: 'subscribedStatus',
  age_group: 'ageGroup',
  gender: 'gender',
  sharing_service: 'sharingService',
  playlist_id: 'playlist',
  ad_type: 'adType',
  minute: 'livestreamPosition',
  content_type: 'creatorContentType',
  elapsed_ratio: 'elapsedVideoTimeRatio',
  views: 'views',
  engaged_views: 'engagedViews',
  watch_time_minutes: 'estimatedMinutesWatched',
  average_view_duration_seconds: 'averageViewDuration',
  average_view_percentage: 'averageViewPercentage',
  likes: 'likes',
  dislikes: 'dislikes',
  comments: 'comments',
  shares: 'shares',
  subscribers_gained: 'subscribersGained',
  subscribers_lost: 'subscribersLost',
  estimated_revenue: 'estimatedRevenue',
  estimated_ad_revenue: 'estimatedAdRevenue',
  estimated_premium_revenue: 'estimatedRedPartnerRevenue',
  audience_watch_ratio: 'audienceWatchRatio',
  relative_retention: 'relativeRetentionPerformance',
  viewer_percentage: 'viewerPercentage',
  playlist_views: 'playlistViews',
  playlist_watch_time_minutes: 'playlistEstimatedMinutesWatched',
  playlist_starts: 'playlistStarts',
  playlist_saves: 'playlistSaves',
  gross_revenue: 'grossRevenue',
  ad_impressions: 'adImpressions',
  average_concurrent_viewers: 'averageConcurrentViewers',
  peak_concurrent_viewers: 'peakConcurrentViewers',
} as const;
export type Column = keyof typeof API_NAMES;

/** A row of a report. */
export type Figures = {
  [Name in Column | 'period_start' | 'period_end' | 'traffic_source']?: string | number | null | undefined;
};

/** With no data a reply has no `rows`, or an empty list. */
export const resultTableSchema = z
  .object({
    kind: z.string().nullish(),
    columnHeaders: z.array(z.object({ name: z.string() })).nullish(),
    rows: z.unknown().optional(),
  })
  .refine(
    ({ kind, columnHeaders, rows }) => (columnHeaders ?? kind) && Array.isArray(rows ?? []),
    'not a result table',
  );

/** A reply's rows as items, whose cells are named for the columns that were asked for. */
export function itemsOf({ columnHeaders, rows }: z.output<typeof resultTableSchema>, asked: Column[]): unknown[] {
  const names = columnHeaders?.map(({ name }) => asked.find((column) => API_NAMES[column] === name) ?? 'unknown') ?? [];
  return ((rows ?? []) as unknown[]).map((cells) => {
    if (!Array.isArray(cells)) return cells;
    const item: Record<string, unknown> = {};
    for (const [index, name] of names.entries()) item[name] = cells[index];
    return item;
  });
}

/** Likes can be taken back, so a day's count can be negative. */
const tally = z.int().nullish();
const measure = z.number().nullish();
/** Short enough for an index entry. */
const key = text.overwrite((value) => value.slice(0, 500).toWellFormed());

export const DIMENSIONS = {
  day: z.iso.date(),
  month: z
    .string()
    .regex(/^[12]\d{3}-(0[1-9]|1[0-2])$/, 'not a month')
    .transform((month) => `${month}-01`),
  video_id: id,
  country_code: key,
  source_type: key,
  term: key,
  referrer: key,
  device_type: key,
  location_type: key,
  subscribed_status: key,
  age_group: key,
  gender: key,
  sharing_service: key,
  playlist_id: id,
  ad_type: key,
  minute: z.union([
    z.int32().min(0),
    z
      .string()
      .regex(/^\d{1,9}$/)
      .transform(Number),
  ]),
  // Google documents VIDEO_ON_DEMAND, and has been seen to send videoOnDemand.
  content_type: key.transform((type) => type.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase()),
  elapsed_ratio: z
    .number()
    .min(0)
    .max(1)
    .transform((ratio) => Number(ratio.toFixed(4))),
};

export const VIEWS = { views: tally };
export const WATCHING = { ...VIEWS, engaged_views: tally, watch_time_minutes: measure };
export const ACTIVITY = {
  ...WATCHING,
  average_view_duration_seconds: measure,
  average_view_percentage: measure,
  likes: tally,
  dislikes: tally,
  comments: tally,
  shares: tally,
  subscribers_gained: tally,
  subscribers_lost: tally,
};
export const REVENUE = {
  estimated_revenue: measure,
  estimated_ad_revenue: measure,
  estimated_premium_revenue: measure,
};
export const RETENTION = { audience_watch_ratio: measure, relative_retention: measure };
export const SHARES = { shares: tally };
export const AUDIENCE = { viewer_percentage: measure };
export const PLAYLISTS = {
  playlist_views: tally,
  playlist_watch_time_minutes: measure,
  playlist_starts: tally,
  playlist_saves: tally,
};
export const ADS = { gross_revenue: measure, ad_impressions: tally };
export const CONCURRENT = { average_concurrent_viewers: measure, peak_concurrent_viewers: tally };
