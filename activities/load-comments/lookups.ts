import { parseThreads } from '../../schema/comment.ts';
import { idOf, type Rejection } from '../../schema/page.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import type { Tier } from '../../warehouse/pipeline/ledger.ts';
import { removeThreads, storedThreads } from '../../warehouse/youtube/threads.ts';
import { inLookups } from '../../youtube/methods.ts';
import { merge, reader } from '../paging/reader.ts';
import { THREAD_PAGE, threadChanges } from './replies.ts';

interface LookupState {
  /** Read every long thread's replies again. */
  rereads?: boolean;
  /** They are read for new replies. If none comes back, their video is hidden, and so they are not marked. */
  isProbe?: boolean;
  /** They were held for review, and are wanted only if anyone can now see them. */
  wereHeld?: boolean;
}

/** A look-up takes no order and no page size. */
export const threadsWithIds = (id: string) => ({ part: THREAD_PAGE.part, textFormat: THREAD_PAGE.textFormat, id });

/** Reads the threads in its subject by id. One that does not come back is deleted, and its replies go with it. */
export const threadLookup = reader<LookupState>({
  kind: 'threadLookup',
  resource: 'comments',
  again: (state) => state,
  async read({ subject, state, tier }, { youtube, db, channelId }) {
    const { items } = await youtube.list('commentThreads.list', threadsWithIds(subject), {
      asPublic: state.wereHeld ?? false,
    });
    const rejected: Rejection[] = [];
    const found = parseThreads(items, channelId, rejected);
    const returned = items.map(idOf);
    const isUnsure = state.wereHeld || returned.includes(undefined) || (state.isProbe && items.length === 0);
    const gone = isUnsure ? [] : subject.split(',').filter((id) => !returned.includes(id));
    const changes = threadChanges(found, await storedThreads(db, found), tier, state.rereads);
    return merge({ ...changes, rejected }, { write: (trx, now) => removeThreads(trx, gone, now) });
  },
});

export const lookUpThreads = (tier: Tier, ids: string[], state: LookupState = {}): Cursor[] =>
  inLookups(ids).map((some) => threadLookup.cursor(tier, state, some.join(',')));
