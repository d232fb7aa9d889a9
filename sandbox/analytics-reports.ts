// The reports that the simulated Analytics API offers, each as what one video's day adds to its rows.

import { MINUTE } from '../common/time.ts';
import * as audience from './audience.ts';
import { viewersAt } from './live-stream.ts';
import { type Channel, isShown, type Video } from './model.ts';
import { type Activity, contentTypeOf, dayOf, retentionOf } from './watching.ts';

export type Sums = Record<string, number>;
type Row = [keys: (string | number)[], sums: Sums];

export interface Watched {
  channel: Channel;
  video: Video;
  day: string;
  activity: Activity;
  filters: string;
}

export interface Report {
  metrics: string[];
  /** What its filters must be. Without this it takes none. */
  filter?: RegExp;
  /** It must be sorted by its first metric, falling, and limited to this many rows at most. */
  top?: number;
  /** The rows' keys, but for the day or month, and their sums. */
  rows(watched: Watched): Row[];
  /** Its rows are the same on every day, and are not added up. */
  isOnce?: boolean;
}

const WATCHING = ['views', 'engagedViews', 'estimatedMinutesWatched'] as const;
/** Each kind of money, as a part of the owner's net revenue. */
export const MONEY: Sums = {
  estimatedRevenue: 1,
  estimatedAdRevenue: 0.9,
  estimatedRedPartnerRevenue: 0.1,
  grossRevenue: 1.6,
};
const ACTIVITY = [
  ...WATCHING,
  ...['averageViewDuration', 'averageViewPercentage', 'likes', 'dislikes', 'comments', 'shares'],
  ...['subscribersGained', 'subscribersLost', ...Object.keys(MONEY)],
];
const [ONE_VIDEO, MANY_VIDEOS] = [/^video==[\w-]+$/, /^video==[\w-]+(,[\w-]+){0,499}$/];

const parts = (activity: Activity, names: readonly (keyof Activity)[], shares: audience.Shares) =>
  audience.split(activity, names, shares).map(({ key, part }): Row => [[key], part]);

const watchingBy = (shares: audience.Shares): Report => ({
  metrics: [...WATCHING],
  rows: ({ activity }) => parts(activity, WATCHING, shares),
});

/** The channel's oldest videos, and one of another channel, suggest its others. */
export const suggestersOf = ({ videos }: Channel) =>
  audience.tailOf(['theirs-0001', ...videos.slice(0, 3).map(({ id }) => id)], 0.06);

function details({ channel, activity, filters }: Watched): Row[] {
  const shares = filters.endsWith('EXT_URL')
    ? audience.SITE_SHARES
    : filters.endsWith('YT_SEARCH')
      ? audience.TERM_SHARES
      : suggestersOf(channel);
  return Object.entries(shares).map(([key, share]) => [
    [key],
    { views: (activity.views - activity.invalidViews) * share },
  ]);
}

/** The share of a video's views that are played within each playlist that has it. */
export const PLAYLIST_SHARE = 0.02;

function playlists({ channel, video, activity }: Watched): Row[] {
  const [views, minutes] = [activity.views * PLAYLIST_SHARE, activity.estimatedMinutesWatched * PLAYLIST_SHARE];
  const sums = {
    playlistViews: views,
    playlistEstimatedMinutesWatched: minutes,
    playlistStarts: views / 3,
    playlistSaves: views / 100,
  };
  const having = channel.playlists.filter(
    (playlist) => isShown(playlist) && playlist.items.some((item) => item.video === video),
  );
  return having.map(({ id }) => [[id], sums]);
}

function minutes({ video: { live }, day }: Watched): Row[] {
  if (!live || dayOf(live.startsAt) !== day) return [];
  return Array.from({ length: Math.ceil((live.endsAt - live.startsAt) / MINUTE) }, (_, minute) => {
    const [first = 0, last = 0] = [minute, minute + 1].map((at) => viewersAt(live, live.startsAt + at * MINUTE));
    return [[minute], { averageConcurrentViewers: (first + last) / 2, peakConcurrentViewers: Math.max(first, last) }];
  });
}

const curve = ({ video }: Watched): Row[] =>
  Array.from({ length: 100 }, (_, index) => (index + 1) / 100).map((ratio) => [
    [ratio],
    { audienceWatchRatio: retentionOf(video, ratio), relativeRetentionPerformance: 0.5 },
  ]);

const byVideo = ({ video, activity }: Watched): Row[] => [[[video.id], activity]];

/** By their dimensions. */
export const ANALYTICS_REPORTS: Record<string, Report> = {
  day: { metrics: ACTIVITY, rows: ({ activity }) => [[[], activity]] },
  'day,video': { metrics: ACTIVITY, filter: MANY_VIDEOS, rows: byVideo },
  video: { metrics: ACTIVITY, filter: MANY_VIDEOS, top: 200, rows: byVideo },
  'video,creatorContentType': {
    metrics: [...WATCHING],
    filter: MANY_VIDEOS,
    top: 200,
    rows: ({ video, activity }) => [[[video.id, contentTypeOf(video)], activity]],
  },
  elapsedVideoTimeRatio: {
    metrics: ['audienceWatchRatio', 'relativeRetentionPerformance'],
    filter: ONE_VIDEO,
    rows: curve,
    isOnce: true,
  },
  livestreamPosition: {
    metrics: ['averageConcurrentViewers', 'peakConcurrentViewers'],
    filter: ONE_VIDEO,
    rows: minutes,
  },
  'day,insightTrafficSourceType': watchingBy(audience.SOURCE_SHARES),
  'day,deviceType': watchingBy(audience.DEVICE_SHARES),
  'day,insightPlaybackLocationType': watchingBy(audience.LOCATION_SHARES),
  'day,subscribedStatus': watchingBy(audience.SUBSCRIBED_SHARES),
  'month,country': watchingBy(audience.COUNTRY_SHARES),
  country: watchingBy(audience.COUNTRY_SHARES),
  'day,adType': {
    metrics: ['grossRevenue', 'adImpressions'],
    rows: ({ activity }) =>
      audience
        .split(activity, ['mills', 'engagedViews'], audience.AD_SHARES)
        .map(({ key, part }) => [[key], { mills: part.mills, adImpressions: part.engagedViews }]),
  },
  'ageGroup,gender': {
    metrics: ['viewerPercentage'],
    rows: ({ video, activity }) =>
      audience
        .viewersOf(video)
        .map(({ age, gender, share }) => [[`age${age}`, gender], { views: activity.views * share }]),
  },
  sharingService: { metrics: ['shares'], rows: ({ activity }) => parts(activity, ['shares'], audience.SHARING_SHARES) },
  playlist: {
    metrics: ['playlistViews', 'playlistEstimatedMinutesWatched', 'playlistStarts', 'playlistSaves'],
    top: 200,
    rows: playlists,
  },
  insightTrafficSourceDetail: {
    metrics: ['views'],
    filter: /^insightTrafficSourceType==(YT_SEARCH|RELATED_VIDEO|EXT_URL)$/,
    top: 25,
    rows: details,
  },
};
