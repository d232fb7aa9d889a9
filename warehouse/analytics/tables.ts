import type { Report } from '../../youtube/analytics-reports.ts';
import type { MaybeText, OfChannel } from '../columns.ts';

/** The tables that the Analytics API fills. Those of the Reporting API take their columns from its files. */
export interface AnalyticsTables {
  'analytics.channel_days': OfChannel<'day'> & MaybeText<'views' | 'estimated_revenue'>;
  'analytics.video_days': OfChannel<'video_id' | 'day'> & MaybeText<'views'>;
  'analytics.video_types': OfChannel<'video_id' | 'content_type'>;
  'analytics.audience_retention': OfChannel<'video_id' | 'elapsed_ratio'> & MaybeText<'audience_watch_ratio'>;
  'analytics.search_terms': OfChannel<'period_start' | 'period_end' | 'term'> & MaybeText<'views'>;
  'analytics.traffic_source_days': OfChannel<'day' | 'source_type'>;
  'analytics.country_months': OfChannel<'month' | 'country_code'>;
  'analytics.device_days': OfChannel<'day' | 'device_type'>;
  'analytics.playback_location_days': OfChannel<'day' | 'location_type'>;
  'analytics.subscribed_status_days': OfChannel<'day' | 'subscribed_status'>;
  'analytics.ad_type_days': OfChannel<'day' | 'ad_type'>;
  'analytics.audience_months': OfChannel<'month' | 'age_group' | 'gender'>;
  'analytics.referrer_months': OfChannel<'month' | 'traffic_source' | 'referrer'>;
  'analytics.sharing_months': OfChannel<'month' | 'sharing_service'>;
  'analytics.playlist_months': OfChannel<'month' | 'playlist_id'>;
  'analytics.stream_minutes': OfChannel<'video_id'> & { minute: number };
}
export type AnalyticsTable = keyof AnalyticsTables;

/** The reports that have no table of their own name. */
const SHARED_TABLES = {
  channel_revenue: 'analytics.channel_days',
  video_revenue: 'analytics.video_days',
  lifetime_views: 'analytics.video_days',
  countries: 'analytics.country_months',
  suggested_videos: 'analytics.referrer_months',
  outside_sites: 'analytics.referrer_months',
} as const;

const sharesTable = (report: Report): report is keyof typeof SHARED_TABLES => report in SHARED_TABLES;

export const tableOfReport = (report: Report): AnalyticsTable =>
  sharesTable(report) ? SHARED_TABLES[report] : `analytics.${report}`;
