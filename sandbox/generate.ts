import { DAY, HOUR } from '../common/time.ts';
import { addDiscussion, addMember, addSuperChat, addVideo, viewsAt } from './changes.ts';
import type { Channel, Video } from './model.ts';
import { Random } from './random.ts';

export interface ChannelOptions {
  seed?: string | number;
  now?: number;
  title?: string;
  handle?: string;
  /** Its videos' reach follows them. */
  subscribers?: number;
  videos?: number;
  /** Between uploads. */
  daysApart?: number;
  threads?: number;
  playlists?: number;
  members?: number;
  superChats?: number;
}

const USUAL_SUBSCRIBERS = 84_200;

const SRT =
  '1\n00:00:01,000 --> 00:00:04,500\nFirst, prime the pump.\n\n2\n00:00:05,000 --> 00:00:09,000\nThen check the foot valve.\n';

const sortedTimes = (count: number, draw: () => number) => Array.from({ length: count }, draw).sort((a, b) => a - b);

function addUploads(channel: Channel, count: number, daysApart: number, now: number): void {
  const { random } = channel;
  const midnight = now - (now % DAY);
  const times = Array.from(
    { length: count },
    (_, age) =>
      midnight -
      Math.ceil(1 + (age + random.next() * 0.6) * daysApart) * DAY +
      random.pick([9, 14, 15, 15, 16, 17]) * HOUR +
      random.below(HOUR),
  );
  for (const time of times.sort((a, b) => a - b)) {
    const video = addVideo(channel, time);
    video.reach = Math.round(video.reach * ((channel.subscribers ?? 0) / USUAL_SUBSCRIBERS) ** 0.8);
    video.views = viewsAt(video, now);
    video.likes = random.chance(0.03) ? null : Math.round(video.views * random.between(0.025, 0.06));
    if (random.chance(0.1))
      video.captions.push({ id: random.id(40), language: 'en', updatedAt: video.publishedAt, srt: SRT });
  }
}

function addComments(channel: Channel, count: number, now: number): void {
  const { random, videos } = channel;
  if (videos.length === 0) return;
  const drawVideo = (): Video =>
    [random.pick(videos), random.pick(videos)].reduce((a, b) => (a.reach > b.reach ? a : b));
  const drafts = Array.from({ length: count }, () => {
    const video = drawVideo();
    const age = now - HOUR - video.publishedAt;
    return {
      video,
      at: video.publishedAt + (random.chance(0.7) ? Math.min(age, 6 * DAY) * random.next() ** 2 : age * random.next()),
    };
  });
  for (const { video, at } of drafts.sort((a, b) => a.at - b.at)) addDiscussion(channel, video, at, now - HOUR);
  for (const video of videos) if (video.threads.length > 0 && random.chance(0.3)) video.surplus = 1 + random.below(3);
}

/** A lifelike channel. The same options always give the same one. */
export function generateChannel(options: ChannelOptions = {}): Channel {
  const {
    seed = 1,
    now = Date.now(),
    videos = 60,
    // About twice a week, and never further back than ten years.
    daysApart = Math.min(3.5, 3650 / Math.max(1, videos)),
    threads = 500,
    playlists = 3,
    members = 20,
    superChats = 10,
  } = options;
  const random = new Random(seed);
  const channel: Channel = {
    id: `UC${random.id(22)}`,
    title: options.title ?? `Sandbox ${seed}`,
    handle: options.handle ?? `@sandbox${seed}`,
    createdAt: now - 4000 * DAY,
    subscribers: options.subscribers ?? USUAL_SUBSCRIBERS,
    random,
    viewers: Array.from({ length: Math.max(50, Math.ceil(threads / 4)) }, (_, index) => ({
      id: `UC${random.id(22)}`,
      name: `@viewer${index + 1}`,
    })),
    levels: ['Bucket', 'Barrel', 'Reservoir'].map((name) => ({ id: random.id(16), name })),
    streams: [
      { id: random.id(40), title: 'Workshop camera', description: 'The bench view.', key: `key-${random.id(20)}` },
    ],
    videos: [],
    threads: [],
    playlists: [],
    sections: [],
    members: [],
    memberFeed: [],
    superChats: [],
    jobs: [],
    reports: [],
  };
  addUploads(channel, videos, daysApart, now);
  addComments(channel, threads, now);
  for (let index = 0; index < playlists; index++) {
    const items = channel.videos
      .filter(() => random.chance(Math.min(0.3, 60 / videos)))
      .map((video) => ({ id: random.id(48), video }));
    channel.playlists.push({ id: `PL${random.id(32)}`, title: `Series ${index + 1}`, items });
  }
  channel.sections.push(
    { id: `${channel.id}.${random.id(11)}`, type: 'recentUploads' },
    ...channel.playlists
      .slice(0, 2)
      .map(({ id }) => ({ id: `${channel.id}.${random.id(11)}`, type: 'singleplaylist', playlistIds: [id] })),
  );
  for (const time of sortedTimes(members, () => now - random.between(DAY, 600 * DAY))) addMember(channel, time);
  for (const time of sortedTimes(superChats, () => now - random.between(DAY, 25 * DAY))) addSuperChat(channel, time);
  return channel;
}
