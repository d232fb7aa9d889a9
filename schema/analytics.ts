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
} as const;
export type Column = keyof typeof API_NAMES;

/** A row of a report. */
export type Figures = { [Name in Column | 'period_start' | 'period_end']?: string | number | null | undefined };

const COLUMNS = new Map(Object.entries(API_NAMES).map(([column, name]): [string, string] => [name, column]));

/** A reply, as items whose cells are named by its headers. With no data it has no `rows`, or an empty list. */
export const resultTableSchema = z
  .object({
    kind: z.string().nullish(),
    columnHeaders: z.array(z.object({ name: z.string() })).nullish(),
    rows: z.unknown().optional(),
  })
  .refine(({ kind, columnHeaders, rows }) => (columnHeaders ?? kind) && Array.isArray(rows ?? []), 'not a result table')
  .transform(({ columnHeaders, rows }): unknown[] => {
    const names = columnHeaders?.map(({ name }) => COLUMNS.get(name) ?? 'unknown') ?? [];
    return ((rows ?? []) as unknown[]).map((cells) => {
      if (!Array.isArray(cells)) return cells;
      const item: Record<string, unknown> = {};
      for (const [index, name] of names.entries()) item[name] = cells[index];
      return item;
    });
  });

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
