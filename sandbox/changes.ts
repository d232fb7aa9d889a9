import { DAY } from '../common/time.ts';
import type { Channel, Comment, Member, Person, SuperChat, Thread, Video } from './model.ts';
import { commentText, replyText, videoTitle } from './words.ts';

const PRICES: [currency: string, amounts: number[]][] = [
  ['USD', [1.99, 4.99, 9.99, 20]],
  ['USD', [2, 5, 50]],
  ['EUR', [2, 5.49, 10]],
  ['JPY', [200, 500, 2000]],
  ['INR', [40, 100, 400]],
];

/** A few regulars write most of the comments. */
export const someViewer = ({ viewers, random }: Channel): Person =>
  viewers[Math.floor(viewers.length * random.next() ** 3)] as Person;

/** YouTube gives these times in whole seconds. */
const inSeconds = (time: number) => Math.floor(time / 1000) * 1000;

function insertInOrder<Dated extends { publishedAt: number }>(list: Dated[], item: Dated): void {
  list.splice(list.findLastIndex((other) => other.publishedAt <= item.publishedAt) + 1, 0, item);
}

/** Most views come in the first days, and a trickle goes on. */
export function viewsAt({ reach, publishedAt }: Video, time: number): number {
  const days = Math.max(0, time - publishedAt) / DAY;
  return Math.round(reach * (0.55 * (1 - Math.exp(-days / 1.5)) + 0.45 * (1 - Math.exp(-days / 12)) + days / 500));
}

export function addVideo(channel: Channel, at: number): Video {
  const { random } = channel;
  const isShort = random.chance(0.25);
  const video: Video = {
    id: random.id(11),
    title: videoTitle(random),
    description: 'Parts, drawings and measurements are in the pinned comment.',
    publishedAt: inSeconds(at),
    seconds: Math.round(isShort ? random.between(15, 59) : random.between(300, 2400)),
    reach: Math.round(21_000 * random.skewed(0.7)),
    views: 0,
    likes: 0,
    surplus: 0,
    threads: [],
    captions: [],
  };
  insertInOrder(channel.videos, video);
  return video;
}

export function addThread(channel: Channel, video: Video, at: number): Thread {
  const { random } = channel;
  const thread = {
    id: `Ug${random.id(24)}`,
    author: someViewer(channel),
    text: commentText(random),
    likes: Math.floor(random.skewed(1.6)),
    publishedAt: inSeconds(at),
    video,
    replies: [],
  };
  insertInOrder(channel.threads, thread);
  insertInOrder(video.threads, thread);
  return thread;
}

export function addReply(channel: Channel, thread: Thread, at: number): Comment {
  const { random } = channel;
  const author = random.chance(0.2) ? { id: channel.id, name: channel.handle } : someViewer(channel);
  const reply = {
    id: `${thread.id}.${random.id(22)}`,
    author,
    text: replyText(random),
    likes: Math.floor(random.skewed(1)),
    publishedAt: inSeconds(at),
  };
  insertInOrder(thread.replies, reply);
  return reply;
}

/** Most threads get no reply, some a few, and one in a hundred more than the API gives inline. */
export function addDiscussion(channel: Channel, video: Video, at: number, until: number): void {
  const { random } = channel;
  const thread = addThread(channel, video, at);
  const replies = random.chance(0.01)
    ? 6 + random.below(random.chance(0.05) ? 150 : 14)
    : random.chance(0.1)
      ? 1 + random.below(3)
      : 0;
  for (let count = 0; count < replies; count++)
    addReply(channel, thread, random.between(at, Math.min(until, at + 2 * DAY)));
}

export function addMember(channel: Channel, at: number): Member {
  const { random, levels, viewers } = channel;
  const person = viewers[channel.members.length] ?? {
    id: `UC${random.id(22)}`,
    name: `@member${channel.members.length}`,
  };
  const member = {
    id: random.id(12),
    person,
    level: levels[Math.floor(levels.length * random.next() ** 2.5)],
    since: Math.floor(at),
  } as Member;
  channel.members.push(member);
  channel.memberFeed.push(member);
  return member;
}

export function addSuperChat(channel: Channel, at: number): SuperChat {
  const { random } = channel;
  const [currency, amounts] = random.pick(PRICES);
  const superChat = {
    id: random.id(28),
    supporter: someViewer(channel),
    currency,
    micros: String(Math.round(random.pick(amounts) * 1e6)),
    at: Math.floor(at),
  };
  channel.superChats.splice(channel.superChats.findLastIndex((other) => other.at <= at) + 1, 0, superChat);
  return superChat;
}
