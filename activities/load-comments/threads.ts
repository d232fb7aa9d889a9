import { parseThreads } from '../../schema/comment.ts';
import { idsOf, type Rejection } from '../../schema/page.ts';
import type { Db } from '../../warehouse/database.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { walksOf } from '../../warehouse/youtube/comment-counts.ts';
import {
  findLackingThreads,
  type LackingThreads,
  noteListingCompared,
  noteThreadsListed,
} from '../../warehouse/youtube/listed-threads.ts';
import { storedThreads } from '../../warehouse/youtube/threads.ts';
import { hasReason } from '../../youtube/errors.ts';
import { isGrantTrouble } from '../../youtube/oauth.ts';
import { isFirstPage, type ListingSpec, listing } from '../paging/listing.ts';
import { isRanged, isWithin, type Range, type Scan, scanPage, watermarkAfter } from '../paging/overlap.ts';
import { merge, reader } from '../paging/reader.ts';
import { checkEmptyListing, checkEmptyScan } from './empty-listing.ts';
import { lookUpThreads } from './lookups.ts';
import { THREAD_PAGE, threadChanges } from './replies.ts';
import { walk } from './walk.ts';

export interface ThreadsState extends Scan, Range {
  /** A scan of new threads has none. */
  startedAt?: string;
  /** Nothing is stored yet, so there is nothing to compare a page with. */
  isFirstLoad?: boolean;
  /** Read every long thread's replies again. */
  rereads?: boolean;
  /** Note which threads are listed, so that the stored ones that are not can be found at the end. */
  isJudged?: boolean;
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
    const isAllNew = state.isFirstLoad && !cursor.paging?.restarts;
    const stored = isAllNew ? new Map() : await storedThreads(db, wanted);
    // The first page sets the watermark, so that a sync can read newer threads while this listing goes on for days.
    const note = isAllNew && isFirstPage(cursor) ? { watermark: watermarkAfter(state) } : undefined;
    const ids = () => [...new Set([...listed.map(({ id }) => id), ...idsOf(rejected)])];
    const write = async (trx: Db) =>
      state.isJudged && state.startedAt && noteThreadsListed(trx, channelId, new Date(state.startedAt), ids());
    return {
      ...merge(threadChanges(wanted, stored, cursor.tier, state.rereads), { write }),
      areNew: isAllNew,
      rejected,
      note,
      state,
      stop,
    };
  },
};

/** Checks on the stored threads that a listing lacked. Its subject is that listing's start, and `after` is where it stopped early. */
export const lackingThreads = reader<{ after?: number | undefined }>({
  kind: 'lackingThreads',
  resource: 'comments',
  async read({ subject, tier, state: { after } }, { db, channelId, context, youtube }) {
    const startedAt = new Date(subject);
    const search = { db, channelId, now: context.now(), seesPrivate: await youtube.seesPrivate('commentThreads.list') };
    const lacking = await findLackingThreads(search, startedAt, after ? new Date(after) : null);
    const videoIds = (check: LackingThreads['check']) =>
      lacking.flatMap((each) => (each.check === check && each.videoId) || []);
    const walks = await walksOf(search, videoIds('walk'));
    const missed = after ? 'all' : [...videoIds('walk'), ...videoIds('none')];
    const threadIds = lacking.flatMap((each) => each.threadIds);
    return {
      open: [
        ...lookUpThreads(tier, threadIds, { rereads: true }),
        ...walks.map((video) => walk.cursor(tier, { ...video, rereads: true }, video.videoId)),
      ],
      write: (trx) => noteListingCompared(trx, channelId, startedAt, missed),
    };
  },
});

/** Every thread of the channel, 100 at a time, or those of a range. */
export const threads = listing<ThreadsState>({
  ...channelWide,
  kind: 'threads',
  async end(cursor, ending, reading, refusal) {
    const { state, paging, tier } = cursor;
    const questioned = ending === 'finished' && (await checkEmptyListing(cursor, reading));
    if (questioned) return questioned;
    if (!state.startedAt || isRanged(state) || hasReason(refusal, 'scopeNotGranted') || isGrantTrouble(refusal))
      return {};
    if (ending === 'stopped') return { open: [lackingThreads.cursor(tier, { after: state.reached }, state.startedAt)] };
    // YouTube may end the listing early without saying so. Even a finished one covers only the time back to its last thread.
    const reach = tier === TIER.sweep ? undefined : { reached_at: new Date(state.reached ?? reading.context.now()) };
    if (refusal && !paging) return { note: reach };
    return {
      note: { ...reach, read_whole_at: new Date(state.startedAt) },
      open: state.isJudged ? [lackingThreads.cursor(tier, {}, state.startedAt)] : [],
    };
  },
});

/** The channel's newest threads, back to the watermark. */
export const newThreads = listing<ThreadsState>({
  ...channelWide,
  kind: 'newThreads',
  end: async (cursor, ending, reading) =>
    ending === 'cutShort'
      ? {}
      : { ...(await checkEmptyScan(cursor, reading)), note: { watermark: watermarkAfter(cursor.state) } },
});
