import { addDays } from '../common/time.ts';
import { type Call, type Method, ownChannel } from './call.ts';
import { isShown, type Json, type Video } from './model.ts';
import { Refusal } from './refusal.ts';
import {
  type Activity,
  COUNTRY_SHARES,
  contentTypeOf,
  dayOf,
  daysWithin,
  retentionOf,
  SOURCE_SHARES,
  TERM_SHARES,
  watchedOn,
} from './watching.ts';

const MONETARY = 'yt-analytics-monetary.readonly';
const LATE_BY_DAYS = { activity: 3, revenue: 4 };

const WATCHING = ['views', 'engagedViews', 'estimatedMinutesWatched'];
const REVENUE: Record<string, number> = {
  estimatedRevenue: 1,
  estimatedAdRevenue: 0.9,
  estimatedRedPartnerRevenue: 0.1,
};
const ACTIVITY = [
  ...WATCHING,
  ...['averageViewDuration', 'averageViewPercentage', 'likes', 'dislikes', 'comments', 'shares'],
  ...['subscribersGained', 'subscribersLost', ...Object.keys(REVENUE)],
];

/** By their dimensions: the metrics that each takes, the filter that it needs, and how its views are split. */
const REPORTS: Record<string, { metrics: string[]; filter?: RegExp; top?: number; shares?: Record<string, number> }> = {
  day: { metrics: ACTIVITY },
  'day,video': { metrics: ACTIVITY, filter: /^video==[\w-]+(,[\w-]+){0,499}$/ },
  'video,creatorContentType': { metrics: WATCHING, filter: /^video==/, top: 200 },
  elapsedVideoTimeRatio: { metrics: ['audienceWatchRatio', 'relativeRetentionPerformance'], filter: /^video==[\w-]+$/ },
  'day,insightTrafficSourceType': { metrics: WATCHING, shares: SOURCE_SHARES },
  'month,country': { metrics: WATCHING, shares: COUNTRY_SHARES },
  insightTrafficSourceDetail: {
    metrics: ['views'],
    filter: /^insightTrafficSourceType==YT_SEARCH$/,
    top: 25,
    shares: TERM_SHARES,
  },
};

function checked(call: Call) {
  const channel = ownChannel(call);
  const given = (name: string) => call.params.get(name) ?? '';
  const [dimensions, metrics] = [given('dimensions').split(','), given('metrics').split(',')];
  const [from, until, filters, sort] = [given('startDate'), given('endDate'), given('filters'), given('sort')];
  const report = REPORTS[given('dimensions')];
  const most = Number(given('maxResults') || Infinity);
  if (!['channel==MINE', `channel==${channel.id}`].includes(given('ids')))
    throw new Refusal(403, 'forbidden', 'Forbidden');
  const dates = dimensions.includes('month') ? /^\d{4}-\d\d-01$/ : /^\d{4}-\d\d-\d\d$/;
  if (
    !report?.metrics ||
    !(dates.test(from) && dates.test(until) && from <= until) ||
    !metrics.every((name) => report.metrics.includes(name)) ||
    !(report.filter ?? /^$/).test(filters) ||
    (report.top && !(most <= report.top && sort === '-views'))
  )
    throw new Refusal(400, 'badRequest', 'The query is not supported.');

  const asksRevenue = metrics.some((name) => name in REVENUE);
  if (asksRevenue && !call.grant?.scopes.includes(MONETARY))
    throw new Refusal(401, 'unauthorized', 'Insufficient permission to access this report.');
  if (asksRevenue && channel.revenue === 'refused') throw new Refusal(403, 'forbidden', 'Forbidden');
  const latest = addDays(dayOf(call.now), -LATE_BY_DAYS[asksRevenue ? 'revenue' : 'activity']);
  const [last = latest] = [latest, dimensions.includes('month') ? until.replace(/01$/, '31') : until].sort();
  const ids = new Set(filters.match(/^video==(.*)/)?.[1]?.split(','));
  // A deleted video stays only in the channel's totals.
  const videos = ids.size > 0 ? channel.videos.filter((video) => ids.has(video.id) && isShown(video)) : channel.videos;
  const days = asksRevenue && !sort ? [] : daysWithin(channel, from, last);
  return {
    channel,
    dimensions,
    metrics,
    videos,
    days,
    most,
    ...(report.shares && { shares: report.shares }),
    isRanked: Boolean(report.top),
  };
}

type Asked = ReturnType<typeof checked>;
type Group = { keys: (string | number)[]; total: Activity; video: Video };

function addTo(total: Activity, more: Activity): void {
  for (const name in more) total[name as keyof Activity] += more[name as keyof Activity];
}

function addedUp([first, ...others]: ReturnType<typeof watchedOn>) {
  if (!first) return [];
  for (const { activity } of others) addTo(first.activity, activity);
  return [first];
}

/** The activity, added up by the dimensions that a video and a day have. */
function groupsOf({ dimensions, videos, days }: Asked): Group[] {
  const groups = new Map<string, Group>();
  for (const day of days) {
    const all = watchedOn(videos, day);
    for (const { video, activity } of dimensions.includes('video') ? all : addedUp(all)) {
      const known: Record<string, string> = {
        day,
        month: day.slice(0, 7),
        video: video.id,
        creatorContentType: contentTypeOf(video),
      };
      const keys = dimensions.flatMap((name) => known[name] ?? []);
      const group = groups.get(keys.join());
      if (group) addTo(group.total, activity);
      else groups.set(keys.join(), { keys, total: activity, video });
    }
  }
  return [...groups.values()];
}

function rowsOf(asked: Asked): (string | number)[][] {
  const { channel, dimensions, metrics, shares } = asked;
  const metricOf = ({ total, video }: Group, name: string) => {
    const seconds = (60 * total.estimatedMinutesWatched) / total.engagedViews;
    if (name === 'averageViewDuration') return Math.floor(seconds);
    if (name === 'averageViewPercentage') return Math.round((1e4 * seconds) / video.seconds) / 100;
    if (name in REVENUE) return channel.revenue === 'zeros' ? 0 : Math.round(total.mills * (REVENUE[name] ?? 0)) / 1000;
    return total[name as keyof Activity];
  };
  return groupsOf(asked).flatMap((group) => {
    if (dimensions[0] === 'elapsedVideoTimeRatio')
      return Array.from({ length: 100 }, (_, index) => {
        const ratio = (index + 1) / 100;
        return [
          ratio,
          ...metrics.map((name) => (name === 'audienceWatchRatio' ? retentionOf(group.video, ratio) : 0.5)),
        ];
      });
    const values = metrics.map((name) => metricOf(group, name));
    if (!shares) return [[...group.keys, ...values]];
    // What rounds to no views is withheld.
    return Object.entries(shares)
      .filter(([, share]) => Math.round(group.total.views * share) > 0)
      .map(([key, share]) => [...group.keys, key, ...values.map((value) => Math.round(value * share))]);
  });
}

function answer(call: Call): Json {
  const asked = checked(call);
  const { dimensions, metrics, most, isRanked } = asked;
  const all = rowsOf(asked);
  if (isRanked) all.sort((a, b) => Number(b[dimensions.length]) - Number(a[dimensions.length]));
  const rows = all.slice(0, Math.min(most, call.quirks.analyticsRows ?? Infinity));
  const columnHeaders = [...dimensions, ...metrics].map((name) => ({ name }));
  return { kind: 'youtubeAnalytics#resultTable', columnHeaders, ...(rows.length > 0 && { rows }) };
}

/** The Analytics API, for the reports that a channel's past is made of. It refuses every other. */
export const ANALYTICS_METHODS: Record<string, Method> = {
  'GET v2/reports': { cost: 1, bucket: 'analytics', scopes: ['yt-analytics.readonly', MONETARY], answer },
};
