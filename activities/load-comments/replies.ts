import { parseComments, type Thread } from '../../schema/comment.ts';
import { idOf, type Rejection } from '../../schema/page.ts';
import type { Db } from '../../warehouse/database.ts';
import type { Tier } from '../../warehouse/pipeline/ledger.ts';
import type { StoredThread } from '../../warehouse/youtube/threads.ts';
import { remove } from '../../warehouse/youtube/upsert.ts';
import { markingListing, type Seen } from '../paging/marking.ts';

export const COMMENT_PAGE = { maxResults: 100, textFormat: 'plainText' };
export const THREAD_PAGE = { part: 'snippet,replies', order: 'time', ...COMMENT_PAGE };

/** All replies of the thread in its subject. `seen` is null if none was stored, or one came without an id. */
export const replies = markingListing<'comments', Seen & { videoId: string | null; hadInline?: boolean }>({
  kind: 'replies',
  rank: 1,
  method: 'comments.list',
  table: 'comments',
  subjectColumn: 'parent_id',
  params: ({ subject }) => ({ part: 'snippet', parentId: subject, ...COMMENT_PAGE }),
  // A thread's number of replies may count hidden ones, so only replies that came with it prove that it has any.
  expectsItems: async ({ state }) => state.hadInline ?? false,
  async load({ items }, { subject, state }, { channelId }) {
    const rejected: Rejection[] = [];
    const place = { channel_id: channelId, video_id: state.videoId, parent_id: subject, reply_count: null };
    const ids = items.map(idOf).filter((id) => id !== undefined);
    const seen = state.seen && ids.length === items.length ? [...state.seen, ...ids] : null;
    return { rows: { comments: parseComments(items, place, rejected) }, rejected, state: { ...state, seen } };
  },
  // The thread was deleted since it was listed. Its video's count will say so.
  onRefusal: async (_cursor, error) =>
    ['commentNotFound', 'commentThreadNotFound', 'commentsDisabled'].includes(error.reason) ? {} : undefined,
});

/** The rows of a page of threads, and a listing of replies for each thread whose inline ones are not all. */
export function threadChanges(threads: Thread[], stored: Map<string, StoredThread>, tier: Tier, rereads = false) {
  const comments = [];
  const open = [];
  const deletedReplies: string[] = [];
  for (const thread of threads) {
    if (thread.top) comments.push(thread.top);
    comments.push(...thread.replies);
    const known = stored.get(thread.id);
    if (thread.replyCount <= thread.inlineIds.length) {
      if (known && !thread.inlineIds.includes(undefined))
        deletedReplies.push(...known.replyIds.filter((id) => !thread.inlineIds.includes(id)));
    } else if (known?.replyCount !== thread.replyCount || rereads) {
      const state = { videoId: thread.videoId, seen: known ? [] : null, hadInline: thread.inlineIds.length > 0 };
      open.push(replies.cursor(tier, state, thread.id));
    }
  }
  const write = (trx: Db, now: Date) => remove(trx, 'comments', 'comment_id', deletedReplies, now);
  return { rows: { comments }, open, write };
}
