import type { Random } from './random.ts';

// Times are in milliseconds. Lists are oldest first, and what is deleted is only hidden, so that it can return.

export type Json = Record<string, unknown>;

export interface Item {
  id: string;
  isHidden?: boolean;
  /** A comment that waits for review. It is counted, and listed only for the owner who asks for such. */
  isHeld?: boolean;
  /** Changes the item's JSON just before it is sent, to imitate what the model cannot. */
  tamper?: (json: Json) => unknown;
}

export interface Person {
  id: string;
  name: string;
}

export interface Comment extends Item {
  author: Person;
  text: string;
  likes: number;
  publishedAt: number;
  editedAt?: number;
}

export interface Thread extends Comment {
  video: Video;
  replies: Comment[];
}

export interface Caption extends Item {
  language: string;
  updatedAt: number;
  srt: string;
  /** Made by YouTube, which does not count it when it says whether the video has captions. */
  isAutomatic?: boolean;
}

export interface ChatMessage {
  id: string;
  at: number;
  type: string;
  author: Person;
  isMember?: boolean;
  /** The snippet's fields for this type. */
  details: Json;
}

export interface Live {
  chatId: string;
  isChatOff?: boolean;
  startsAt: number;
  endsAt: number;
  peakViewers: number;
  messages: ChatMessage[];
}

/** What is unlisted is found by its id, and what is private only by its owner. */
export type Privacy = 'unlisted' | 'private' | undefined;

export interface Video extends Item {
  privacy?: Privacy;
  title: string;
  description: string;
  publishedAt: number;
  seconds: number;
  /** Its width over its height, if that is not the usual one for its length. Null if YouTube gives none. */
  aspectRatio?: number | null;
  /** The views that it tends to in its first weeks. */
  reach: number;
  views: number;
  likes: number | null;
  hasCommentsOff?: boolean;
  /** Comments that the count includes and no listing shows, such as spam. */
  surplus: number;
  /** The comment count that is given in place of the true one. */
  staleCount?: number | undefined;
  /** Views that YouTube has since added to a Pacific day, or taken off it. */
  revisions?: Record<string, number>;
  /** Views by robots, by Pacific day. They count until YouTube finds them out, and come from a source of their own. */
  invalidViews?: Record<string, number> | undefined;
  pinned?: Thread;
  threads: Thread[];
  captions: Caption[];
  live?: Live;
}

export interface Playlist extends Item {
  privacy?: Privacy;
  title: string;
  items: (Item & { video: Video })[];
}

export interface Section extends Item {
  type: string;
  playlistIds?: string[];
}

export interface Member extends Item {
  /** Missing when their profile is unavailable. */
  person?: Person;
  level: Level;
  since: number;
}

export interface Level extends Item {
  name: string;
}

export interface SuperChat extends Item {
  supporter: Person;
  micros: string;
  currency: string;
  at: number;
}

export interface Stream extends Item {
  title: string;
  description: string;
  key: string;
}

export interface Job {
  id: string;
  typeId: string;
  createdAt: number;
  expiresAt?: number;
  isSystemManaged?: boolean;
}

export interface Report {
  id: string;
  typeId: string;
  /** A Pacific day, as YYYY-MM-DD. */
  day: string;
  createdAt: number;
  csv(): Iterable<string>;
}

export interface Channel extends Item {
  title: string;
  handle: string;
  username?: string;
  contentOwner?: string | undefined;
  /** When it joined that content owner, if not at its creation. */
  linkedAt?: number;
  createdAt: number;
  subscribers: number | null;
  /** The video count that is given in place of the true one. */
  staleCount?: number | undefined;
  /** How the Analytics API answers for revenue, if the channel is outside the Partner Program. */
  revenue?: 'refused' | 'zeros' | undefined;
  /** How much the views in its report files run too high, as a day's first file does: 0.05 is 5%. */
  fileExcess?: number;
  random: Random;
  viewers: Person[];
  videos: Video[];
  threads: Thread[];
  playlists: Playlist[];
  sections: Section[];
  levels: Level[];
  members: Member[];
  /** Joins and upgrades, in order. */
  memberFeed: Member[];
  superChats: SuperChat[];
  streams: Stream[];
  jobs: Job[];
  reports: Report[];
  watermark?: { settings: Json; image: Buffer } | undefined;
}

export const isShown = (item: Item): boolean => !item.isHidden && !item.isHeld;
export const isPublic = (item: Video | Playlist): boolean => isShown(item) && !item.privacy;
export const isThreadShown = (thread: Thread): boolean =>
  isShown(thread) && !thread.video.isHidden && !thread.video.hasCommentsOff;

/** Every comment and reply that the API would list. */
export const listedComments = (threads: Thread[]): Comment[] =>
  threads.filter(isThreadShown).flatMap((thread) => [thread, ...thread.replies.filter(isShown)]);

/** The comments of a thread that wait for review. */
export const heldIn = (thread: Thread): Comment[] =>
  thread.isHidden || thread.video.isHidden
    ? []
    : [thread, ...thread.replies].filter(({ isHeld, isHidden }) => isHeld && !isHidden);

/** Those that are listed or held, and some that never are. It makes no arrays, since a sync asks it of every video. */
export function commentCountOf(video: Video): number {
  let count = video.surplus;
  for (const thread of video.isHidden ? [] : video.threads) {
    if (thread.isHidden) continue;
    const isListed = isThreadShown(thread);
    if (isListed || thread.isHeld) count += 1;
    for (const reply of thread.replies) if (!reply.isHidden && (isListed || reply.isHeld)) count += 1;
  }
  return count;
}
