import { parseThreads } from '../../schema/comment.ts';
import type { Rejection } from '../../schema/page.ts';
import { noteListed } from '../../warehouse/youtube/comment-counts.ts';
import { storedThreads } from '../../warehouse/youtube/threads.ts';
import { isFirstPage, type ListingSpec, listing } from '../paging/listing.ts';
import { isRanged, isWithin, type Range, type Scan, scanPage, watermarkAfter } from '../paging/overlap.ts';
import { COMMENT_PAGE, threadChanges } from './replies.ts';

export const THREAD_PAGE = { part: 'snippet,replies', order: 'time', ...COMMENT_PAGE };

export interface ThreadsState extends Scan, Range {
  startedAt: string;
  /** Nothing is stored yet, so there is nothing to compare a page with. */
  isFirstLoad?: boolean;
  /** Read every long thread's replies again. */
  rereads?: boolean;
}

const channelWide: Omit<ListingSpec<ThreadsState>, 'kind'> = {
  resource: 'comments',
  method: 'commentThreads.list',
  params: (_cursor, { channelId }) => ({ ...THREAD_PAGE, allThreadsRelatedToChannelId: channelId }),
  async load(page, cursor, { db, channelId, context }) {
    const rejected: Rejection[] = [];
    const listed = parseThreads(page.items, channelId, rejected);
    const times = listed.map(({ top }) => Date.parse(top?.published_at ?? '')).filter(Number.isFinite);
    const { state, stop } = scanPage(cursor.state, times, context.now());
    const wanted = listed.filter(({ top }) => isWithin(top?.published_at, state));
    const isUncharted = state.isFirstLoad && !cursor.paging?.restarts;
    const stored = isUncharted ? new Map() : await storedThreads(db, wanted);
    // From its first page on, a long backfill leaves new threads to scans from the head.
    const note = isUncharted && isFirstPage(cursor) ? { watermark: watermarkAfter(state) } : undefined;
    return { ...threadChanges(wanted, stored, cursor.tier, state.rereads), rejected, note, state, stop };
  },
};

/** Every thread of the channel, 100 at a time, or those of a range. */
export const threads = listing<ThreadsState>({
  ...channelWide,
  kind: 'threads',
  async end({ state, paging }, ending, { channelId, context }, refusal) {
    if (isRanged(state) || (refusal && ['scopeNotGranted', 'grantDead'].includes(refusal.reason))) return {};
    // The listing may have a depth cap, so even a finished one vouches only for the time that it reached.
    const reached_at = new Date(state.reached ?? context.now());
    if (refusal && !paging) return { note: { reached_at } };
    const note = { reached_at, read_whole_at: new Date(state.startedAt) };
    if (ending !== 'finished') return { note };
    return { note, write: (trx) => noteListed(trx, channelId, note.read_whole_at, reached_at) };
  },
});

/** The channel's newest threads, back to the watermark. */
export const newThreads = listing<ThreadsState>({
  ...channelWide,
  kind: 'newThreads',
  end: async ({ state }, ending) => (ending === 'cutShort' ? {} : { note: { watermark: watermarkAfter(state) } }),
});
