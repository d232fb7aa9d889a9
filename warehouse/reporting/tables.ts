import type { ProblemKind } from '../../common/problems.ts';
import type { Resource } from '../../resources/index.ts';
import type { MaybeText, MaybeTime, OfChannel, Text } from '../columns.ts';

/** A view's columns that the code reads. */
type View<Given extends string, Optional extends string = never> = OfChannel<Given> & MaybeText<Optional>;

type Gains = `${'views' | 'subscribers'}_gained_1d`;

export interface ReportingTables {
  'reporting.exchange_rates': { currency: string; valid_from: string; to_currency: string; rate: string };
  'reporting.view_redefinitions': { day: string };
  'reporting.channel_daily': View<'day', 'subscriber_count' | 'view_count' | Gains>;
  'reporting.channel_comparison': View<
    'format' | 'videos_90d' | 'uploads_per_week_90d',
    `${'engagement' | 'reply'}_rate_90d`
  > &
    Record<'median_views' | 'median_views_90d' | 'views_per_subscriber_90d', number | null>;
  'reporting.video_performance': View<
    'video_id' | 'format',
    'title' | 'duration_seconds' | `${'view' | 'like' | 'comment'}_count`
  > & { published_at: Date; views_vs_median: number | null; is_short: boolean | null; is_watchable: boolean };
  'reporting.video_revenue': View<'video_id' | 'estimated_revenue'>;
  'reporting.countries': View<'month' | 'country_code', 'views'>;
  'reporting.comment_activity': View<'day' | 'threads' | 'replies'>;
  'reporting.fans': View<'comments', 'fan_name'>;
  'reporting.unanswered_threads': View<'comment_id' | 'text', 'video_id' | 'author_name' | 'like_count'>;
  'reporting.members_by_level': View<'members', 'level_name'>;
  'reporting.member_changes': View<'day' | 'joins', 'departures'>;
  'reporting.super_chats': View<'currency', 'converted_amount'>;
  'reporting.super_chat_daily': View<
    'day' | 'currency' | 'amount' | 'super_chats',
    `converted_${'amount' | 'currency'}`
  >;
  'reporting.top_supporters': View<'currency' | 'amount' | 'super_chats' | 'rank_in_currency', 'supporter_name'>;
  'reporting.stream_summary': View<
    'video_id' | 'chatters' | 'super_chats',
    'title' | 'peak_viewers' | 'member_share'
  > & { started_at: Date; messages_per_minute: number | null; revenue: Record<string, number> };
  'reporting.watch_time_daily': View<
    'day',
    | 'video_id'
    | 'views'
    | 'engaged_views'
    | 'watch_time_minutes'
    | `average_view_${'duration_seconds' | 'percentage'}`
    | `subscribers_${'gained' | 'lost'}`
  >;
  'reporting.click_through': View<'day', 'impressions' | 'click_through_rate'>;
  'reporting.traffic_sources': View<'day' | 'traffic_source', 'views'>;
  'reporting.devices': View<'day' | 'device', 'views'>;
  'reporting.playback_locations': View<'day' | 'playback_location', 'views'>;
  'reporting.subscriber_views': View<'day', 'views'> & { is_subscribed: boolean };
  'reporting.referrers': View<'month' | 'traffic_source' | 'referrer', 'referrer_title' | 'views'>;
  'reporting.playlist_monthly': View<'month' | 'playlist_id', 'playlist_title' | 'playlist_views'>;
  'reporting.sharing': View<'month' | 'sharing_service', 'shares'>;
  'reporting.ad_revenue': View<'day' | 'ad_type', 'gross_revenue'>;
  'reporting.video_launch': View<'video_id'>;
  'reporting.audience': View<'day' | 'api', 'age_group' | 'gender' | 'estimated_views'>;
  'reporting.open_gaps': View<'resource' | 'subject' | 'reason' | 'detail'> & { noticed_at: Date };
  'reporting.problems': MaybeText<'channel_id' | 'resource' | 'title' | 'handle'> &
    Text<'message' | 'cure' | 'command'> & { kind: ProblemKind; since: Date };
  'reporting.followed_videos': Text<'video_id'> &
    MaybeText<'channel_id' | 'channel_handle' | 'video_title' | 'view_count' | 'comment_count'> & {
      state: 'current' | 'removed' | 'not_found' | 'waiting';
      playlist_ids: string[];
      wants_comments: boolean;
      added_at: Date;
    };
  'reporting.network_channels': View<'content_owner', 'title' | 'channel_handle'> &
    MaybeTime<'joined_at' | 'left_at'> & { state: 'managed' | 'missing' | 'left'; is_registered: boolean };
  'reporting.quota_daily': View<'day' | 'bucket' | 'units'>;
  'reporting.freshness': View<'open_cursors' | 'open_gaps' | 'rejected_items', 'skip_reason' | 'notice'> & {
    resource: Resource;
    state:
      | 'current'
      | 'syncing'
      | 'backfilling'
      | 'stale'
      | 'failed'
      | 'stopped'
      | 'skipped'
      | 'blocked'
      | 'unconfirmed';
    synced_at: Date | null;
    checked_at: Date | null;
  };
}
