import type { Declaration } from './declaration.ts';
import { STANDING_NETWORK_TYPES } from './network-reports.ts';
import { ALL_REPORT_TYPES, type ReportType } from './report-types.ts';

// The usual kinds of table. One that names a person must say so itself.
const KEPT = { keptFor: 'ever', whenDeleted: 'nothing', namesPerson: [] } as const;
const LISTED = { ...KEPT, removal: 'removed_at', keptFor: 'whileListed', whenDeleted: 'listAgain' } as const;
const HISTORY = { ...KEPT, keptFor: '30DaysOnceReplaced' } as const;
const EVENTS = { ...KEPT, keptFor: '30Days' } as const;
const FIGURES = { ...KEPT, whenDeleted: 'queryAgain' } as const;
const VIDEO_FIGURES = { ...FIGURES, goesWith: 'youtube.videos' } as const;
const REPORT = { ...KEPT, key: [], whenDeleted: 'downloadAgain' } as const;

export const NETWORK_REPORT = { ...KEPT, key: [], isOfNetwork: true } as const;

const reportTables = Object.fromEntries([
  ...ALL_REPORT_TYPES.map((type) => [`analytics.${type}`, REPORT]),
  ...STANDING_NETWORK_TYPES.map((type) => [`analytics.${type}`, NETWORK_REPORT]),
]);

/** What a sync loads, in the order in which `status` shows it. */
export const DECLARATIONS = {
  channel: {
    access: 'public',
    tables: {
      'youtube.channels': { ...KEPT, key: ['channel_id'], removal: 'removed_at' },
      'youtube.channel_versions': { ...HISTORY, key: ['channel_id', 'observed_at'] },
      'youtube.channel_statistics': { ...HISTORY, key: ['channel_id', 'observed_at'], isKeptWhileGranted: true },
    },
    countedIn: null,
    whenAskedAgain: 'restartForBackfill',
  },
  videos: {
    access: 'public',
    tables: {
      'youtube.videos': {
        ...LISTED,
        key: ['video_id'],
        keptFor: 'whileVideoRead',
        privateWith: 'youtube.videos',
        whenDeleted: 'lookUpVideos',
      },
      'youtube.video_versions': { ...HISTORY, key: ['video_id', 'observed_at'], goesWith: 'youtube.videos' },
      'youtube.video_statistics': {
        ...HISTORY,
        key: ['video_id', 'observed_at'],
        isKeptWhileGranted: true,
        goesWith: 'youtube.videos',
        whenDeleted: 'workOutDaysAgain',
      },
    },
    whenAskedAgain: 'finish',
    takesRange: true,
  },
  comments: {
    access: 'public',
    tables: {
      'youtube.comments': {
        ...LISTED,
        key: ['comment_id'],
        namesPerson: ['author_channel_id'],
        keptFor: 'whileVideoWalked',
        privateWith: 'youtube.videos',
        whenDeleted: 'walkVideos',
      },
    },
    whenAskedAgain: 'finish',
    takesRange: true,
  },
  sections: {
    access: 'public',
    tables: { 'youtube.channel_sections': { ...LISTED, key: ['section_id'] } },
    whenAskedAgain: 'restartForBackfill',
  },
  playlists: {
    access: 'public',
    tables: {
      'youtube.playlists': { ...LISTED, key: ['playlist_id'], privateWith: 'youtube.playlists' },
      'youtube.playlist_items': {
        ...LISTED,
        key: ['playlist_item_id'],
        keptFor: 'whilePlaylistListed',
        privateWith: 'youtube.playlists',
        whenDeleted: 'listPlaylistItems',
      },
    },
    whenAskedAgain: 'finish',
  },
  members: {
    access: { feature: 'members', servesPartners: false },
    tables: {
      'youtube.members': { ...LISTED, key: ['spell_id'], removal: 'left_at', namesPerson: ['member_channel_id'] },
      'youtube.member_levels': { ...KEPT, key: ['spell_id', 'observed_at'], goesWith: 'youtube.members' },
      'youtube.membership_levels': { ...LISTED, key: ['level_id'], whenDeleted: 'nothing' },
    },
    whenAskedAgain: 'restartForBackfill',
  },
  super_chats: {
    access: { feature: 'read', servesPartners: false },
    tables: {
      'youtube.super_chat_events': {
        ...EVENTS,
        key: ['event_id'],
        happenedAt: 'created_at',
        namesPerson: ['supporter_channel_id'],
      },
    },
    whenAskedAgain: 'restartForBackfill',
  },
  broadcasts: {
    access: { feature: 'read', servesPartners: true },
    tables: { 'youtube.live_broadcasts': { ...LISTED, key: ['broadcast_id'] } },
    whenAskedAgain: 'restartForBackfill',
  },
  streams: {
    access: { feature: 'read', servesPartners: true },
    tables: { 'youtube.live_streams': { ...LISTED, key: ['stream_id'] } },
    whenAskedAgain: 'restartForBackfill',
  },
  captions: {
    access: { feature: 'captions', servesPartners: true },
    tables: {
      'youtube.caption_tracks': {
        ...LISTED,
        key: ['caption_id'],
        keptFor: 'whileCaptionsListed',
        whenDeleted: 'listCaptions',
      },
      'youtube.caption_cues': { ...KEPT, key: ['caption_id', 'position'], goesWith: 'youtube.caption_tracks' },
    },
    whenAskedAgain: 'restartForBackfill',
  },
  reports: {
    access: { feature: 'reports', servesPartners: true },
    tables: reportTables as Record<`analytics.${ReportType}`, typeof REPORT>,
    countedIn: 'pipeline.report_days',
    whenAskedAgain: 'restart',
  },
  held_comments: {
    access: { feature: 'comments', servesPartners: false },
    tables: { 'youtube.held_comments': { ...LISTED, key: ['comment_id'], namesPerson: ['author_channel_id'] } },
    whenAskedAgain: 'restartForBackfill',
  },
  analytics: {
    access: { feature: 'reports', servesPartners: true },
    tables: {
      'analytics.channel_days': { ...FIGURES, key: ['channel_id', 'day'] },
      'analytics.video_days': { ...VIDEO_FIGURES, key: ['video_id', 'day'] },
      'analytics.video_types': { ...VIDEO_FIGURES, key: ['video_id'] },
      'analytics.audience_retention': { ...VIDEO_FIGURES, key: ['video_id', 'elapsed_ratio'] },
      'analytics.search_terms': { ...FIGURES, key: ['channel_id', 'period_start', 'term'] },
      'analytics.traffic_source_days': { ...FIGURES, key: ['channel_id', 'day', 'source_type'] },
      'analytics.country_months': { ...FIGURES, key: ['channel_id', 'month', 'country_code'] },
      'analytics.device_days': { ...FIGURES, key: ['channel_id', 'day', 'device_type'] },
      'analytics.playback_location_days': { ...FIGURES, key: ['channel_id', 'day', 'location_type'] },
      'analytics.subscribed_status_days': { ...FIGURES, key: ['channel_id', 'day', 'subscribed_status'] },
      'analytics.ad_type_days': { ...FIGURES, key: ['channel_id', 'day', 'ad_type'] },
      'analytics.audience_months': { ...FIGURES, key: ['channel_id', 'month', 'age_group', 'gender'] },
      'analytics.referrer_months': { ...FIGURES, key: ['channel_id', 'month', 'traffic_source', 'referrer'] },
      'analytics.sharing_months': { ...FIGURES, key: ['channel_id', 'month', 'sharing_service'] },
      'analytics.playlist_months': { ...FIGURES, key: ['channel_id', 'month', 'playlist_id'] },
      'analytics.stream_minutes': { ...VIDEO_FIGURES, key: ['video_id', 'minute'] },
    },
    countedIn: 'analytics.video_days',
    whenAskedAgain: 'restart',
  },
} as const satisfies Record<string, Declaration>;

/** `live capture` records a chat, so no sync is ever asked for it. */
export const LIVE_CHAT = {
  access: 'public',
  tables: {
    'youtube.live_chat_messages': {
      ...EVENTS,
      key: ['message_id'],
      happenedAt: 'published_at',
      namesPerson: ['author_channel_id', 'gifter_channel_id', 'banned_channel_id'],
    },
    'youtube.live_viewer_samples': { ...EVENTS, key: ['video_id', 'observed_at'], isKeptWhileGranted: true },
  },
} as const satisfies Pick<Declaration, 'access' | 'tables'>;
