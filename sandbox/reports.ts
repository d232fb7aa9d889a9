import { addDays, DAY } from '../common/time.ts';
import { COUNTRY_SHARES, DEVICE_SHARES, type Shares, SOURCE_SHARES, split, viewersOf } from './audience.ts';
import { type Channel, isShown, type Video } from './model.ts';
import { Random } from './random.ts';
import { type Activity, dayOf, startOf, watchedOn } from './watching.ts';

const SLICE = 'live_or_on_demand,subscribed_status,country_code';
const WATCHING =
  'views,engaged_views,watch_time_minutes,average_view_duration_seconds,average_view_duration_percentage';
const REACTIONS = ['comments', 'likes', 'dislikes', 'shares', 'subscribersGained', 'subscribersLost'] as const;

/** The files have numbers where the Analytics API has words. */
const CODES: Record<string, number> = {
  ...{ SUBSCRIBER: 3, RELATED_VIDEO: 7, YT_SEARCH: 5, EXT_URL: 9, NOTIFICATION: 17, PLAYLIST: 14, NO_LINK_OTHER: 0 },
  ...{ MOBILE: 104, DESKTOP: 101, TV: 102, TABLET: 105, UNKNOWN_PLATFORM: 100 },
};

type Cells = (string | number | undefined)[];
type Lines = (activity: Activity, video: Video, random: Random) => Cells[];

const slice = (country: string) => `on_demand,not_subscribed,${country}`;

/** A line for each share that has anything: its keys, how it was watched, and then the counts that are named. */
const watchingBy =
  (shares: Shares, keysOf: (key: string) => Cells, more: readonly (keyof Activity)[] = []): Lines =>
  (activity, video) =>
    split(activity, ['views', 'engagedViews', 'estimatedMinutesWatched', ...more], shares)
      .filter(({ part }) => Object.values(part).some(Boolean))
      .map(({ key, part }) => {
        const { views, engagedViews, estimatedMinutesWatched: minutes } = part;
        const seconds = activity.engagedViews && (60 * activity.estimatedMinutesWatched) / activity.engagedViews;
        const averages = [seconds, (100 * seconds) / video.seconds].map((average) => average.toFixed(2));
        return [...keysOf(key), views, engagedViews, minutes, ...averages, ...more.map((name) => part[name])];
      });

/** The columns after date, channel and video, and one video's lines for a day. */
export interface ReportShape {
  header: string;
  lines: Lines;
}

/** The report types on offer to a channel. */
export const REPORTS: Record<string, ReportShape> = {
  channel_basic_a3: {
    header: `${SLICE},${WATCHING},comments,likes,dislikes,shares,subscribers_gained,subscribers_lost`,
    lines: watchingBy(COUNTRY_SHARES, (country) => [slice(country)], REACTIONS),
  },
  channel_traffic_source_a3: {
    header: `${SLICE},traffic_source_type,traffic_source_detail,${WATCHING}`,
    lines: watchingBy(SOURCE_SHARES, (source) => [slice('US'), CODES[source], '']),
  },
  channel_device_os_a3: {
    header: `${SLICE},device_type,operating_system,${WATCHING}`,
    lines: watchingBy(DEVICE_SHARES, (device) => [slice('US'), CODES[device], 1]),
  },
  channel_demographics_a1: {
    header: `${SLICE},age_group,gender,views_percentage`,
    // The percentages of a video's day add up to 100 across its slices.
    lines: (_activity, video) =>
      viewersOf(video).map(({ age, gender, share }) => [
        slice(age < '35' ? 'IN' : 'US'),
        `AGE_${age.replace('-', '_')}`,
        gender.toUpperCase(),
        (100 * share).toFixed(2),
      ]),
  },
  channel_reach_basic_a1: {
    header: 'video_thumbnail_impressions,video_thumbnail_impressions_ctr',
    lines: ({ views }, _video, random) => [
      [Math.round(views * random.between(9, 14)), random.between(0.04, 0.075).toFixed(4)],
    ],
  },
  playlist_basic_a2: { header: 'playlist_id,playlist_starts', lines: ({ views }) => [['', Math.round(views / 50)]] },
};

export function* linesOf(channel: Channel, { lines }: ReportShape, day: string): Iterable<string> {
  const date = day.replaceAll('-', '');
  for (const { video, activity } of watchedOn(channel.videos.filter(isShown), day)) {
    const views = Math.round(activity.views * (1 + (channel.fileExcess ?? 0)));
    yield lines({ ...activity, views }, video, new Random(video.id + date))
      .map((line) => `${[date, channel.id, video.id, ...line].join(',')}\n`)
      .join('');
  }
}

function* csvOf(channel: Channel, typeId: string, day: string): Iterable<string> {
  const shape = REPORTS[typeId] ?? { header: 'views', lines: () => [] };
  yield `date,channel_id,video_id,${shape.header}\n`;
  yield* linesOf(channel, shape, day);
}

/** The files that are due and not yet made: from two days after a job's creation, for each day back to 30 before it. */
export function* dueDays({ jobs, reports }: Pick<Channel, 'jobs' | 'reports'>, now: number) {
  const made = new Set(reports.map(({ id }) => id));
  const working = jobs.filter(({ createdAt, expiresAt = Infinity }) => now - createdAt >= 2 * DAY && now < expiresAt);
  for (const { typeId, createdAt } of working)
    for (let day = dayOf(createdAt - 30 * DAY); startOf(day) + 2 * DAY <= now; day = addDays(day, 1))
      if (!made.has(`${typeId}-${day}`)) yield { id: `${typeId}-${day}`, typeId, day };
}

export function publishReports(channel: Channel, now: number): void {
  for (const { id, typeId, day } of dueDays(channel, now))
    channel.reports.push({ id, typeId, day, createdAt: now, csv: () => csvOf(channel, typeId, day) });
}
