// What makes a channel that people use harder to follow than one that stands still.

import { addReply, addThread } from './changes.ts';
import {
  type Channel,
  type Comment,
  commentCountOf,
  heldIn,
  isPublic,
  isThreadShown,
  type Thread,
  type Video,
} from './model.ts';

/** On two real videos of about 5,000 threads, 54% and 76% of late replies went to the 50 with most replies so far. */
const POPULAR = { threads: 50, share: 0.65 };

/** The counts stay as they are now, whatever the listings come to show, until this or `catchUp` is called again. */
export function lagCounts(channel: Channel): void {
  channel.staleCount = channel.videos.filter(isPublic).length;
  for (const video of channel.videos) video.staleCount = commentCountOf(video);
}

export function catchUp(channel: Channel): void {
  for (const counted of [channel, ...channel.videos]) counted.staleCount = undefined;
}

/** A reply to one of the video's earlier threads, most often to one that has many. */
export function addLateReply(channel: Channel, video: Video, at: number): Comment | undefined {
  const { random } = channel;
  const threads = video.threads.filter((thread) => isThreadShown(thread) && thread.publishedAt < at);
  threads.sort((a, b) => b.replies.length - a.replies.length || b.likes - a.likes);
  const isPopular = threads.length <= POPULAR.threads || random.chance(POPULAR.share);
  const thread = random.pick(isPopular ? threads.slice(0, POPULAR.threads) : threads.slice(POPULAR.threads));
  return thread && addReply(channel, thread, at);
}

export const addHeldThread = (channel: Channel, video: Video, at: number): Thread =>
  Object.assign(addThread(channel, video, at), { isHeld: true });

/** The owner goes through what waits for review, and approves about a third. */
export function review(channel: Channel): void {
  for (const comment of channel.threads.flatMap(heldIn))
    Object.assign(comment, channel.random.chance(0.3) ? { isHeld: false } : { isHidden: true });
}
