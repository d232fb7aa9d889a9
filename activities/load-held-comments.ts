import { type HeldComment, heldThreadSchema } from '../schema/held-comment.ts';
import { parseItems } from '../schema/page.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import { removeThreads, storedThreads, threadsHeldBut } from '../warehouse/youtube/threads.ts';
import { lookUpThreads } from './load-comments/lookups.ts';
import { THREAD_PAGE } from './load-comments/replies.ts';
import { loaderOf } from './paging/loader.ts';
import { keptIn } from './paging/marking.ts';
import { type Daily, daily, snapshot } from './paging/snapshot.ts';

const withoutStatus = (rows: HeldComment[]) => rows.flatMap((row) => (row.moderation_status ? [] : row.comment_id));

export const heldComments = snapshot<'held_comments', Daily>({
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
  // Without a status, the queue alone does not outweigh a thread's being public.
  async complete(rows, _cursor, { db }) {
    const published = await storedThreads(
      db,
      withoutStatus(rows).map((id) => ({ id })),
    );
    return rows
      .filter((row) => row.moderation_status || !published.has(row.comment_id))
      .map((row) => ({ ...row, moderation_status: row.moderation_status || 'heldForReview' }));
  },
  // A comment that was public can be taken back for review, and a thread takes its replies out of sight.
  async follow(rows, { items }, { state }) {
    const held = rows.map(({ comment_id }) => comment_id);
    const unproven = withoutStatus(parseItems(heldThreadSchema, items).rows.flat()).filter((id) => !held.includes(id));
    return {
      stop: !state.isWhole,
      open: lookUpThreads(TIER.fresh, unproven, { mayBeHeld: true }),
      write: (trx, now) => removeThreads(trx, held, now),
    };
  },
  // An approved comment keeps its date, so no scan from the head would find it, and its video's count may not move.
  async end({ state }, ending, { db, channelId }) {
    const released = ending === 'finished' ? await threadsHeldBut(db, channelId, keptIn(state)) : [];
    return { open: lookUpThreads(TIER.fresh, released, { wereHeld: true }) };
  },
});

export const loadHeldComments = loaderOf(heldComments, daily);
