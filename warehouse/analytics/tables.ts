import type { Report } from '../../youtube/analytics.ts';
import type { MaybeText, OfChannel } from '../columns.ts';

/** The tables that the Analytics API fills. Those of the Reporting API take their columns from its files. */
export interface AnalyticsTables {
  'analytics.channel_days': OfChannel<'day'> & MaybeText<'views' | 'estimated_revenue'>;
  'analytics.video_days': OfChannel<'video_id' | 'day'>;
  'analytics.video_types': OfChannel<'video_id' | 'content_type'>;
  'analytics.audience_retention': OfChannel<'video_id' | 'elapsed_ratio'> & MaybeText<'audience_watch_ratio'>;
  'analytics.search_terms': OfChannel<'period_start' | 'period_end' | 'term'> & MaybeText<'views'>;
  'analytics.traffic_source_days': OfChannel<'day' | 'source_type'>;
  'analytics.country_months': OfChannel<'month' | 'country_code'>;
}
export type AnalyticsTable = keyof AnalyticsTables;

/** Revenue is stored with the other figures of its days. */
export const tableOfReport = (report: Report) => `analytics.${report.replace('_revenue', '_days')}` as AnalyticsTable;
