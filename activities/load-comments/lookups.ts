import { parseThreads } from '../../schema/comment.ts';
import type { Rejection } from '../../schema/page.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import type { Tier } from '../../warehouse/pipeline/ledger.ts';
import { removeThreads, storedThreads } from '../../warehouse/youtube/threads.ts';
import { hasCountedThreads, witnessThreads } from '../../warehouse/youtube/witness-threads.ts';
import { inLookups } from '../../youtube/methods.ts';
import { type LookupState, lookup, MOST_WITNESSES } from '../paging/lookup.ts';
import { THREAD_PAGE, threadChanges } from './replies.ts';

interface ThreadLookupState extends LookupState {
  /** Read every long thread's replies again. */
  rereads?: boolean;
  /** They are read for new replies. If none comes back, their video is hidden, and so they are not marked. */
  isProbe?: boolean;
  /** They were held for review, and are wanted only if anyone can now see them. */
  wereHeld?: boolean;
  /** They are stored as public, but the queue for review lists them. They are marked unless anyone can still see them. */
  mayBeHeld?: boolean;
}

/** A look-up takes no order and no page size. */
export const threadsWithIds = (id: string) => ({ part: THREAD_PAGE.part, textFormat: THREAD_PAGE.textFormat, id });

/** Reads the threads in its subject by id. One that does not come back is deleted, and its replies go with it. */
export const threadLookup = lookup<ThreadLookupState>({
  kind: 'threadLookup',
  resource: 'comments',
  ask: (params, { state }, { youtube }) =>
    youtube.list(
      'commentThreads.list',
      { ...threadsWithIds(params.id), ...params },
      { asPublic: Boolean(state.wereHeld ?? state.mayBeHeld) },
    ),
  isHarmlessIfEmpty: ({ wereHeld, isProbe }) => Boolean(wereHeld ?? isProbe),
  witnesses: (but, { db, channelId }) => witnessThreads(db, channelId, but, MOST_WITNESSES),
  expectsAny: ({ db, channelId }) => hasCountedThreads(db, channelId),
  async load(items, { state, tier }, { db, channelId }) {
    const rejected: Rejection[] = [];
    const found = parseThreads(items, channelId, rejected);
    return { ...threadChanges(found, await storedThreads(db, found), tier, state.rereads), rejected };
  },
  end: async (absent = [], _page, { state }) => ({
    write: (trx, now) => removeThreads(trx, state.wereHeld ? [] : absent, now),
  }),
});

export const lookUpThreads = (tier: Tier, ids: string[], state: ThreadLookupState = {}): Cursor[] =>
  inLookups(ids).map((some) => threadLookup.cursor(tier, state, some.join(',')));
