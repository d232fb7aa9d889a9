import { type CommentRow, parseComments, parseThreads, type Thread } from '../../schema/comment.ts';
import { idOf, parseItems } from '../../schema/page.ts';
import { videoCountsSchema } from '../../schema/video.ts';
import { sampleCommentedVideos, sampleThreads } from '../../warehouse/youtube/samples.ts';
import { storedThreads } from '../../warehouse/youtube/threads.ts';
import { storedVideo } from '../../warehouse/youtube/videos.ts';
import type { Params } from '../../youtube/client.ts';
import { hasReason } from '../../youtube/errors.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { threadsWithIds } from '../load-comments/lookups.ts';
import { COMMENT_PAGE, THREAD_PAGE } from '../load-comments/replies.ts';
import type { Reading } from '../paging/reader.ts';
import { type Audit, type Comparison, pagesIn, type Sampler } from './audit.ts';

const COMMENTS: Comparison<CommentRow> = {
  columns: ['video_id', 'parent_id', 'author_channel_id', 'text', 'published_at'],
  came: (row) => row.published_at,
  changed: (row) => row.edited_at,
  placeOf: (row) => ({ video_id: row.video_id, thread_id: row.parent_id ?? row.comment_id }),
};

/** A deletion has no date, but one since the sync has moved the video's count. Asking costs no shared unit. */
async function hasCountMoved({ db, youtube }: Reading, videoId: string): Promise<boolean> {
  const params = { part: 'id,statistics', id: videoId };
  const { items } = await youtube.list('videos.batchGetStats', params).catch(() => youtube.list('videos.list', params));
  const [counts] = parseItems(videoCountsSchema, items).rows;
  return Number(counts?.comment_count) !== Number((await storedVideo(db, videoId))?.comment_count);
}

async function noteDeleted(audit: Audit, ids: string[], thread_id: string, video_id: string | null): Promise<void> {
  if (ids.length === 0) return;
  const is_old = !video_id || !(await hasCountMoved(audit.reading, video_id));
  for (const id of ids) audit.differ({ table: 'comments', id, fault: 'wrongly_marked', is_old, video_id, thread_id });
}

async function* allReplies(audit: Audit, { id, videoId }: Thread, storedIds: string[]) {
  const place = { channel_id: audit.reading.channelId, video_id: videoId, parent_id: id, reply_count: null };
  const listed = new Set<string | undefined>();
  const params = { part: 'snippet', parentId: id, ...COMMENT_PAGE };
  for await (const page of pagesIn(audit.reading, 'comments.list', params)) {
    for (const item of page.items) listed.add(idOf(item));
    await audit.compare('comments', parseComments(page.items, place, []), COMMENTS);
    const lacking = page.nextToken ? [] : storedIds.filter((each) => !listed.has(each));
    await noteDeleted(audit, lacking, id, videoId);
    yield;
  }
}

/** Compares a page of threads. A long one's replies cost a unit, so they are put off unless their number is wrong. */
async function* compareThreads(audit: Audit, items: unknown[], videoId?: string) {
  const { db, channelId } = audit.reading;
  const threads = parseThreads(items, channelId, [], videoId).filter(({ id }) => !audit.has('comments', id));
  const stored = await storedThreads(db, threads);
  const storedIds = ({ id }: Thread) => stored.get(id)?.replyIds ?? [];
  const rows = threads.flatMap(({ top, replies }) => (top ? [top, ...replies] : replies));
  await audit.compare('comments', rows, COMMENTS);
  const isLong = ({ replyCount, inlineIds }: Thread) => replyCount > inlineIds.length;
  const lacking = (thread: Thread) => storedIds(thread).filter((id) => !thread.inlineIds.includes(id));
  for (const thread of threads.filter((each) => !isLong(each)))
    await noteDeleted(audit, lacking(thread), thread.id, thread.videoId);
  yield;
  for (const thread of threads.filter(isLong)) {
    const replies = unlessGone(allReplies(audit, thread, storedIds(thread)));
    if (thread.replyCount === storedIds(thread).length) audit.deferred.push(replies);
    else yield* replies;
  }
}

async function* deferredReplies({ deferred }: Audit) {
  for (let replies = deferred.shift(); replies; replies = deferred.shift()) yield* replies;
}

/** A thread or a video that has just been deleted, or had its comments turned off, does not end the sample. */
async function* unlessGone(sampling: AsyncGenerator<void>) {
  try {
    yield* sampling;
  } catch (error) {
    if (!hasReason(error, 'commentNotFound', 'commentThreadNotFound', 'videoNotFound', 'commentsDisabled')) throw error;
    yield;
  }
}

/** Finds stale and wrongly marked comments, and missing replies, anywhere in the channel. */
async function* threadsById(audit: Audit) {
  const { db, youtube, channelId } = audit.reading;
  let sample = await sampleThreads(db, channelId, await youtube.seesPrivate('commentThreads.list'), audit.mostRows);
  for (;;) {
    sample = sample.filter(({ comment_id }) => !audit.has('comments', comment_id));
    const some = sample.splice(0, IDS_PER_CALL);
    if (some.length === 0) return yield* deferredReplies(audit);
    const ids = some.map(({ comment_id }) => comment_id).join(',');
    const { items, nextToken } = await youtube.list('commentThreads.list', threadsWithIds(ids));
    const returned = items.map(idOf);
    // If more pages follow, this one says nothing of the threads that it lacks.
    const absent = nextToken ? [] : some.filter((each) => !returned.includes(each.comment_id));
    for (const { comment_id, video_id, removed_at } of absent) {
      if (removed_at) audit.agree('comments', comment_id);
      else await noteDeleted(audit, [comment_id], comment_id, video_id);
    }
    yield* compareThreads(audit, items);
  }
}

async function* threadPages(audit: Audit, filter: Params, videoId?: string) {
  for await (const { items } of pagesIn(audit.reading, 'commentThreads.list', { ...THREAD_PAGE, ...filter }))
    yield* compareThreads(audit, items, videoId);
}

/** Finds missing threads: by turns among the channel's newest, and in videos of any age. */
async function* pages(audit: Audit) {
  const { db, youtube, channelId } = audit.reading;
  const newest = threadPages(audit, { allThreadsRelatedToChannelId: channelId });
  let isListed = (await newest.next()).done;
  yield;
  const seesPrivate = await youtube.seesPrivate('commentThreads.list');
  for (const { video_id, privacy_status } of await sampleCommentedVideos(db, channelId, seesPrivate, audit.mostRows)) {
    if (isListed && privacy_status === 'public') continue;
    for await (const _page of unlessGone(threadPages(audit, { videoId: video_id }, video_id))) {
      yield;
      isListed = (await newest.next()).done;
      if (isListed && privacy_status === 'public') break;
    }
  }
  yield* newest;
  yield* deferredReplies(audit);
}

export const COMMENT_SAMPLERS: Sampler[] = [threadsById, pages];
