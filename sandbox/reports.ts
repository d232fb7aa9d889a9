import { addDays, DAY } from '../common/time.ts';
import { type Channel, isShown, type Video } from './model.ts';
import { Random } from './random.ts';
import { COUNTRY_SHARES, dayOf, startOf, watchedOn } from './watching.ts';

const SLICE = 'live_or_on_demand,subscribed_status,country_code';
const WATCHING = 'views,watch_time_minutes,average_view_duration_seconds';

type Lines = (views: number, seconds: number, random: Random, video: Video) => (string | number)[][];

const split = (shares: Record<string, number>, line: (key: string, share: number) => (string | number)[]) =>
  Object.entries(shares).map(([key, share]) => line(key, share));
const watching = (views: number, seconds: number) => [
  Math.round(views),
  ((Math.round(views) * seconds) / 60).toFixed(3),
  seconds,
];
const slice = (country: string) => `on_demand,not_subscribed,${country}`;

/** The report types on offer: the columns after date, channel and video, and one video's lines for a day. */
export const REPORTS: Record<string, { header: string; lines: Lines }> = {
  channel_basic_a3: {
    header: `${SLICE},${WATCHING},average_view_duration_percentage,likes,subscribers_gained`,
    lines: (views, seconds, _random, video) =>
      split(COUNTRY_SHARES, (country, share) => [
        slice(country),
        ...watching(views * share, seconds),
        ((100 * seconds) / video.seconds).toFixed(2),
        Math.round(views * share * 0.04),
        Math.round((views * share) / 110),
      ]),
  },
  channel_traffic_source_a3: {
    header: `${SLICE},traffic_source_type,traffic_source_detail,${WATCHING}`,
    lines: (views, seconds) =>
      split({ 3: 0.38, 7: 0.27, 5: 0.19, 9: 0.08, 17: 0.05, 14: 0.03 }, (source, share) => [
        slice('US'),
        source,
        '',
        ...watching(views * share, seconds),
      ]),
  },
  channel_device_os_a3: {
    header: `${SLICE},device_type,operating_system,${WATCHING}`,
    lines: (views, seconds) =>
      split({ 104: 0.52, 101: 0.24, 102: 0.18, 105: 0.06 }, (device, share) => [
        slice('US'),
        device,
        1,
        ...watching(views * share, seconds),
      ]),
  },
  channel_demographics_a1: {
    header: `${SLICE},age_group,gender,views_percentage`,
    // The percentages of a video's day add up to 100 across its slices. Longer videos draw more men.
    lines: (_views, seconds) =>
      Object.entries({ AGE_18_24: 12, AGE_25_34: 29, AGE_35_44: 25, AGE_45_54: 17, AGE_55_64: 11, AGE_65_: 6 }).flatMap(
        ([age, percent], index) =>
          split(seconds > 60 ? { MALE: 0.7, FEMALE: 0.3 } : { MALE: 0.5, FEMALE: 0.5 }, (gender, share) => [
            slice(index < 2 ? 'IN' : 'US'),
            age,
            gender,
            (percent * share).toFixed(2),
          ]),
      ),
  },
  channel_reach_basic_a1: {
    header: 'video_thumbnail_impressions,video_thumbnail_impressions_ctr',
    lines: (views, _seconds, random) => [
      [Math.round(views * random.between(9, 14)), random.between(0.04, 0.075).toFixed(4)],
    ],
  },
  playlist_basic_a2: { header: 'playlist_id,playlist_starts', lines: (views) => [['', Math.round(views / 50)]] },
};

function* csvOf(channel: Channel, typeId: string, day: string): Iterable<string> {
  const { header, lines } = REPORTS[typeId] ?? { header: 'views', lines: () => [] };
  const date = day.replaceAll('-', '');
  yield `date,channel_id,video_id,${header}\n`;
  for (const { video, activity } of watchedOn(channel.videos.filter(isShown), day)) {
    const { views, estimatedMinutesWatched } = activity;
    const [seconds, random] = [Math.round((60 * estimatedMinutesWatched) / views), new Random(video.id + date)];
    yield lines(views, seconds, random, video)
      .map((line) => `${[date, channel.id, video.id, ...line].join(',')}\n`)
      .join('');
  }
}

/** Makes the reports that are due: from two days after a job's creation, for each day back to 30 before it. */
export function publishReports(channel: Channel, now: number): void {
  const made = new Set(channel.reports.map(({ id }) => id));
  const working = channel.jobs.filter(
    ({ createdAt, expiresAt = Infinity }) => now - createdAt >= 2 * DAY && now < expiresAt,
  );
  for (const { typeId, createdAt } of working) {
    for (let next = dayOf(createdAt - 30 * DAY); startOf(next) + 2 * DAY <= now; next = addDays(next, 1)) {
      const [id, day] = [`${typeId}-${next}`, next];
      if (!made.has(id))
        channel.reports.push({ id, typeId, day, createdAt: now, csv: () => csvOf(channel, typeId, day) });
    }
  }
}
