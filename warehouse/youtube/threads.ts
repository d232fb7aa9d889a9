import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, rowsOf, selectFor, valuesOf } from '../queries.ts';
import { remove } from './upsert.ts';

export interface StoredThread {
  replyCount: number;
  replyIds: string[];
}

const currentComments = (db: Db) => db.selectFrom('youtube.comments').where('removed_at', 'is', null);
const threadsOf = (db: Db, videoId: string) =>
  currentComments(db).select('comment_id').where('video_id', '=', videoId).where('parent_id', 'is', null);

/** What is stored of these threads. Replies can be there without their first comment, if its author was forgotten. */
export async function storedThreads(db: Db, threads: { id: string }[]): Promise<Map<string, StoredThread>> {
  const query = sql<StoredThread & { id: string }>`
    select id, coalesce(top.reply_count, cardinality(replies.ids))::int as "replyCount", replies.ids as "replyIds"
    from unnest(${threads.map(({ id }) => id)}::text[]) as id
    left join lateral (
      select comment_id, reply_count from youtube.comments where comment_id = id and removed_at is null limit 1
    ) as top on true
    cross join lateral (
      select array(select comment_id from youtube.comments where parent_id = id and removed_at is null) as ids offset 0
    ) as replies
    where top.comment_id is not null or cardinality(replies.ids) > 0`;
  return new Map((await rowsOf(db, query)).map(({ id, ...thread }) => [id, thread]));
}

/** The ids of a video's stored threads within a span of time. */
export const storedThreadsBetween = (db: Db, videoId: string, from: string, before: string): Promise<string[]> =>
  valuesOf(threadsOf(db, videoId).where(sql<boolean>`published_at >= ${from} and published_at < ${before}`));

/** The ids of a video's threads of which only replies are stored. */
export async function threadsWithOnlyReplies(db: Db, videoId: string): Promise<string[]> {
  const parents = currentComments(db).select('parent_id as comment_id').where('video_id', '=', videoId);
  return (await valuesOf(parents.except(threadsOf(db, videoId)))).filter((id) => id !== null);
}

/** The video's threads that are likeliest to be answered: those with most replies so far, then with most likes. */
export const likeliestThreads = (db: Db, videoId: string, limit: number): Promise<string[]> =>
  valuesOf(
    threadsOf(db, videoId)
      .orderBy('reply_count', (order) => order.desc().nullsLast())
      .orderBy('like_count', (order) => order.desc().nullsLast())
      .orderBy('published_at', 'desc')
      .limit(limit),
  );

/** The threads of the stored comments that wait for review, but for those among `stillHeld`. */
export function threadsHeldBut(db: Db, channelId: string, stillHeld: string[]): Promise<string[]> {
  const held = selectFor(db, 'youtube.held_comments', channelId, { removed_at: null });
  const released = held.where((eb) => eb.not(eb('comment_id', '=', anyOf(stillHeld))));
  return valuesOf(released.select((eb) => eb.fn.coalesce('parent_id', 'comment_id').as('thread_id')).distinct());
}

/** The comments that are stored both as waiting for review and as public. */
export function heldButPublished(db: Db, channelId: string): Promise<string[]> {
  const held = selectFor(db, 'youtube.held_comments', channelId, { removed_at: null }).select('comment_id');
  return valuesOf(currentComments(db).select('comment_id').where('comment_id', 'in', held));
}

/** The removed videos that still have current comments. In one statement, Postgres may scan all comments for each video. */
export async function removedVideosWithComments(db: Db, channelId: string): Promise<string[]> {
  const videos = selectFor(db, 'youtube.videos', channelId).select('video_id');
  const removed = await valuesOf(videos.where('removed_at', 'is not', null));
  if (removed.length === 0) return [];
  const commented = currentComments(db).select('video_id').where('video_id', '=', anyOf(removed));
  return (await valuesOf(commented.distinct())).filter((id) => id !== null);
}

export async function removeThreads(db: Db, threadIds: string[], now: Date): Promise<void> {
  await remove(db, 'comments', 'comment_id', threadIds, now);
  await remove(db, 'comments', 'parent_id', threadIds, now);
}
