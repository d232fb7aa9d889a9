import { GAP_WAITS } from '../../common/policies.ts';
import { plus } from '../../common/time.ts';
import { parseThreads } from '../../schema/comment.ts';
import { idOf, idsOf, type Rejection } from '../../schema/page.ts';
import { type Cursor, keyOf } from '../../warehouse/pipeline/cursors.ts';
import type { Tier } from '../../warehouse/pipeline/ledger.ts';
import { noteWalked, type Walk } from '../../warehouse/youtube/comment-counts.ts';
import {
  removeThreads,
  storedThreads,
  storedThreadsBetween,
  threadsWithOnlyReplies,
} from '../../warehouse/youtube/threads.ts';
import { updateChecks } from '../../warehouse/youtube/videos.ts';
import { hasCountedThreads } from '../../warehouse/youtube/witness-threads.ts';
import { emptyAnswerGap, emptyAnswers } from '../paging/empty-answer.ts';
import { type ListingSpec, listing } from '../paging/listing.ts';
import { merge, type PageResult, type Reader, reader } from '../paging/reader.ts';
import { lookUpThreads } from './lookups.ts';
import { THREAD_PAGE, threadChanges } from './replies.ts';
import { askWitnesses } from './witnesses.ts';

export interface WalkState extends Walk {
  /** Read every long thread's replies again, for edits and likes. */
  rereads?: boolean;
  /** Finding an unknown thread from before this shows that the channel-wide listing was cut short. */
  reachedAt?: string;
  /** Its keys are the stored threads that were not where their time puts them. */
  missing?: Record<string, number>;
  /** Threads that came before their place, as a pinned one does. */
  early?: string[];
  /** The time of the last thread read. */
  boundary?: string;
  isUnsure?: boolean;
}

const ofVideo: Omit<ListingSpec<WalkState>, 'kind'> = {
  resource: 'comments',
  method: 'commentThreads.list',
  params: ({ subject }) => ({ ...THREAD_PAGE, videoId: subject }),
  async load(page, { kind, subject: videoId, state, tier }, { db, channelId }) {
    const rejected: Rejection[] = [];
    const listed = parseThreads(page.items, channelId, rejected, videoId);
    const stored = await storedThreads(db, listed);
    const tops = listed.flatMap(({ top }) => top ?? []);
    const boundary = page.nextToken ? (tops.at(-1)?.published_at ?? state.boundary ?? 'infinity') : '-infinity';

    const passed = await storedThreadsBetween(db, videoId, boundary, state.boundary ?? 'infinity');
    const onlyReplies = state.boundary || kind !== 'walk' ? [] : await threadsWithOnlyReplies(db, videoId);
    const seen = new Set([...listed.map(({ id }) => id), ...page.items.map(idOf), ...(state.early ?? [])]);
    const candidates = [...Object.keys(state.missing ?? {}), ...passed, ...onlyReplies];
    const missing = Object.fromEntries(candidates.filter((id) => !seen.has(id)).map((id) => [id, 1]));
    // The first may be pinned, and on a page of its own it would look like a boundary.
    const outOfPlace = tops.filter(
      (top, index) => (index === 0 && !state.boundary) || Date.parse(top.published_at) < Date.parse(boundary),
    );
    const early = [...(state.early ?? []), ...outOfPlace.map((top) => top.comment_id), ...idsOf(rejected)];

    const wasCutShort = tops.some(
      (top) => !stored.has(top.comment_id) && Date.parse(top.published_at) < Date.parse(state.reachedAt ?? ''),
    );
    const detail = 'The channel-wide listing ended before the oldest threads. They are read one video at a time.';
    return {
      ...threadChanges(listed, stored, tier, state.rereads),
      rejected,
      gap: wasCutShort ? { resource: 'comments', subject: 'threads', reason: 'listingCutShort', detail } : undefined,
      state: { ...state, missing, early, boundary, isUnsure: state.isUnsure || rejected.some(({ id }) => !id) },
      stop: kind !== 'walk' && listed.slice(1).some(({ id }) => stored.has(id)),
    };
  },
};

const missingIn = (state: WalkState) => Object.keys(state.missing ?? {});
const lookUpMissing = (tier: Tier, state: WalkState) =>
  lookUpThreads(tier, missingIn(state), { shown: state.early?.slice(0, 1) });
const walkAgain = ({ videoId, count, countedAt }: Walk): WalkState => ({ videoId, count, countedAt, rereads: true });

/** Ends a walk. Unless it `isProof` that the threads which it lacked are deleted, they are looked up. */
function walked({ state, tier }: Cursor<WalkState>, isProof: boolean): PageResult<never> {
  const unseen: PageResult<never> = isProof
    ? { write: (trx, now) => removeThreads(trx, missingIn(state), now) }
    : { open: lookUpMissing(tier, state) };
  return merge(unseen, { write: (trx, now) => noteWalked(trx, state, now) });
}

/** Checks a walk that listed nothing, of a video that counts comments. Believed wrongly, it would make them all surplus. */
export const emptyWalk = reader<WalkState>({
  kind: 'emptyWalk',
  resource: 'comments',
  again: (state) => state,
  async read(cursor, reading) {
    const { isAnswering, areThere } = await askWitnesses(missingIn(cursor.state), reading);
    if (isAnswering && !areThere) return walked(cursor, true);
    if ((await emptyAnswers(cursor, reading)).areBelieved || !(await hasCountedThreads(reading.db, reading.channelId)))
      return walked(cursor, !areThere);
    return { gap: emptyAnswerGap(cursor, walk.cursor(cursor.tier, walkAgain(cursor.state), cursor.subject)) };
  },
});

/** A video's newest threads, down to the first page that has a stored one. Those that it lacks are looked up. */
export const newestThreads = listing<WalkState>({
  ...ofVideo,
  kind: 'newestThreads',
  end: async ({ state, tier }) => ({ open: lookUpMissing(tier, state) }),
  // The walk that follows makes the gap.
  onRefusal: async () => ({}),
});

/**
 * All of a video's threads. Those that it lacks are deleted, if it is the video's only page. Between pages a deletion
 * can shift a thread out of sight, so after more they are looked up first.
 */
export const walk: Reader<WalkState> = listing<WalkState>({
  ...ofVideo,
  kind: 'walk',
  again: walkAgain,
  async end(cursor, ending) {
    const { subject, state, tier, paging } = cursor;
    const filled = [keyOf({ kind: emptyWalk.kind, subject })];
    if (ending === 'cutShort')
      return { filled, write: (trx, now) => updateChecks(trx, [subject], { retry_at: plus(now, GAP_WAITS.walk) }) };
    const listedNothing = !paging && !state.isUnsure && !state.early?.length;
    if (listedNothing && state.count) return { open: [emptyWalk.cursor(tier, state, subject)] };
    return { ...walked(cursor, !state.isUnsure && !paging), filled };
  },
});
