import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, arrayOf } from '../queries.ts';
import { remove } from './upsert.ts';

export interface StoredThread {
  replyCount: number;
  replyIds: string[];
}

/** Current comments, each with the ids of its current replies. */
const withReplies = (db: Db) =>
  db
    .selectFrom('youtube.comments as t')
    .select(['t.comment_id', 't.reply_count'])
    .select((eb) => {
      const replies = eb.selectFrom('youtube.comments').select('comment_id').whereRef('parent_id', '=', 't.comment_id');
      return arrayOf(replies.where('removed_at', 'is', null)).as('replyIds');
    })
    .where('t.removed_at', 'is', null);

export async function storedThreads(db: Db, threads: { id: string }[]): Promise<Map<string, StoredThread>> {
  const ids = threads.map(({ id }) => id);
  const rows = await withReplies(db).where('t.comment_id', '=', anyOf(ids)).execute();
  return new Map(
    rows.map(({ comment_id, reply_count, replyIds }) => [comment_id, { replyCount: Number(reply_count), replyIds }]),
  );
}

/** A video's stored threads within a span of time, by id, each with the number of comments that would go with it. */
export async function storedThreadsBetween(db: Db, videoId: string, from: string, before: string) {
  const rows = await withReplies(db)
    .where('t.video_id', '=', videoId)
    .where('t.parent_id', 'is', null)
    .where('t.published_at', '>=', sql<Date>`${from}`)
    .where('t.published_at', '<', sql<Date>`${before}`)
    .execute();
  return Object.fromEntries(rows.map(({ comment_id, replyIds }) => [comment_id, 1 + replyIds.length]));
}

export async function removeThreads(db: Db, threadIds: string[], now: Date): Promise<void> {
  await remove(db, 'comments', 'comment_id', threadIds, now);
  await remove(db, 'comments', 'parent_id', threadIds, now);
}
