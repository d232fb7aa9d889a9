import { heldThreadSchema } from '../schema/held-comment.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import { threadsHeldBut } from '../warehouse/youtube/threads.ts';
import { remove } from '../warehouse/youtube/upsert.ts';
import { lookUpThreads } from './load-comments/lookups.ts';
import { THREAD_PAGE } from './load-comments/replies.ts';
import { loaderOf } from './paging/loader.ts';
import { keptIn } from './paging/marking.ts';
import { type Daily, daily, snapshot } from './paging/snapshot.ts';

const heldComments = snapshot<'held_comments', Daily>({
  kind: 'heldComments',
  method: 'commentThreads.list',
  options: { asOwner: true },
  params: (_cursor, { channelId }) => ({
    ...THREAD_PAGE,
    allThreadsRelatedToChannelId: channelId,
    moderationStatus: 'heldForReview',
  }),
  table: 'held_comments',
  schema: heldThreadSchema,
  // A comment that was public can be taken back for review.
  async follow(rows, _page, { state }) {
    const ids = rows.map(({ comment_id }) => comment_id);
    return { stop: !state.isWhole, write: (trx, now) => remove(trx, 'comments', 'comment_id', ids, now) };
  },
  // An approved comment keeps its date, so no scan from the head would find it, and its video's count may not move.
  async end({ state }, ending, { db, channelId }) {
    const released = ending === 'finished' ? await threadsHeldBut(db, channelId, keptIn(state)) : [];
    return { open: lookUpThreads(TIER.fresh, released, { wereHeld: true }) };
  },
});

export const loadHeldComments = loaderOf(heldComments, daily);
