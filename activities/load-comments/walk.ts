import { sumOf } from '../../common/lists.ts';
import { DAY, plus } from '../../common/time.ts';
import { parseThreads, type Thread } from '../../schema/comment.ts';
import { idOf, idsOf, type Rejection } from '../../schema/page.ts';
import { noteWalked, type Walk } from '../../warehouse/youtube/comment-counts.ts';
import {
  removeThreads,
  type StoredThread,
  storedThreads,
  storedThreadsBetween,
} from '../../warehouse/youtube/threads.ts';
import { updateChecks } from '../../warehouse/youtube/videos.ts';
import { inLookups } from '../../youtube/methods.ts';
import { listing } from '../paging/listing.ts';
import { merge, type PageResult, reader } from '../paging/reader.ts';
import { threadChanges } from './replies.ts';
import { THREAD_PAGE } from './threads.ts';

export interface WalkState extends Walk {
  /** Read every long thread's replies again, for edits and likes. */
  rereads?: boolean;
  /** Finding an unknown thread from before this shows that the channel-wide listing was cut short. */
  reachedAt?: string;
  /** The change in comments found so far, leaving aside threads that are missing. */
  found?: number;
  /** Stored threads that were not where their time puts them, with the comments that each would take along. */
  missing?: Record<string, number>;
  /** Threads that came before their place, as a pinned one does. */
  early?: string[];
  /** The time of the last thread read. */
  boundary?: string;
  isUnsure?: boolean;
}

/** Asks by id for the threads in its subject, which a walk that stopped early did not find. */
export const threadLookup = reader<object>({
  kind: 'threadLookup',
  resource: 'comments',
  async read({ subject }, { youtube }) {
    const returned = (await youtube.list('commentThreads.list', { part: 'id', id: subject })).items.map(idOf);
    const gone = returned.includes(undefined) ? [] : subject.split(',').filter((id) => !returned.includes(id));
    return { write: (trx, now) => removeThreads(trx, gone, now) };
  },
});

/** How many comments a thread has gained, as far as a count taken at `countedAt` knew. */
function gainOf(thread: Thread, stored: StoredThread | undefined, countedAt: number): number {
  const isLater = (time: string) => Date.parse(time) > countedAt;
  if (!thread.top || isLater(thread.top.published_at)) return 0;
  const since = thread.replies.filter(
    (reply) => isLater(reply.published_at) && !stored?.replyIds.includes(reply.comment_id),
  );
  return thread.replyCount - since.length - (stored ? stored.replyCount : -1);
}

/** One video's threads, newest first. It stops as soon as what it has found explains the change in the count. */
export const walk = listing<WalkState>({
  kind: 'walk',
  resource: 'comments',
  method: 'commentThreads.list',
  params: ({ subject }) => ({ ...THREAD_PAGE, videoId: subject }),
  async load(page, { subject: videoId, state, tier }, { db, channelId }) {
    const rejected: Rejection[] = [];
    const listed = parseThreads(page.items, channelId, rejected, videoId);
    const stored = await storedThreads(db, listed);
    const tops = listed.flatMap(({ top }) => top ?? []);
    const boundary = page.nextToken ? (tops.at(-1)?.published_at ?? state.boundary ?? 'infinity') : '-infinity';

    const passed = await storedThreadsBetween(db, videoId, boundary, state.boundary ?? 'infinity');
    const seen = new Set([...listed.map(({ id }) => id), ...page.items.map(idOf), ...(state.early ?? [])]);
    const candidates = Object.entries({ ...state.missing, ...passed });
    const missing = Object.fromEntries(candidates.filter(([id]) => !seen.has(id)));
    // The first may be pinned, and on a page of its own it would look like a boundary.
    const outOfPlace = tops.filter(
      (top, index) => (index === 0 && !state.boundary) || Date.parse(top.published_at) < Date.parse(boundary),
    );
    const early = [...(state.early ?? []), ...outOfPlace.map((top) => top.comment_id), ...idsOf(rejected)];

    const countedAt = Date.parse(state.countedAt);
    const found = (state.found ?? 0) + sumOf(listed, (thread) => gainOf(thread, stored.get(thread.id), countedAt));
    const explained = Object.values(missing).reduce((sum, size) => sum - size, found);
    const wasCutShort = tops.some(
      (top) => !stored.has(top.comment_id) && Date.parse(top.published_at) < Date.parse(state.reachedAt ?? ''),
    );
    const detail = 'The channel-wide listing ended before the oldest threads. They are read one video at a time.';
    return {
      ...threadChanges(listed, stored, tier, state.rereads),
      rejected,
      gap: wasCutShort ? { resource: 'comments', subject: 'threads', reason: 'listingCutShort', detail } : undefined,
      state: { ...state, found, missing, early, boundary, isUnsure: state.isUnsure || rejected.some(({ id }) => !id) },
      stop: state.unexplained !== 0 && explained === state.unexplained,
    };
  },
  async end({ subject, state, tier }, ending) {
    if (ending === 'cutShort')
      return { write: (trx, now) => updateChecks(trx, [subject], { retry_at: plus(now, DAY) }) };
    const missing = Object.keys(state.missing ?? {});
    const lookups = inLookups(missing).map((ids) => threadLookup.cursor(tier, {}, ids.join(',')));
    if (ending === 'stopped') return { open: lookups };
    const unseen: PageResult<never> = state.isUnsure
      ? { open: lookups }
      : { write: (trx, now) => removeThreads(trx, missing, now) };
    return merge(unseen, { write: (trx, now) => noteWalked(trx, state, now) });
  },
});
