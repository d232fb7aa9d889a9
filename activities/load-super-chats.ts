import { FAILURES_BEFORE_GAP } from '../common/policies.ts';
import { HOUR, MINUTE } from '../common/time.ts';
import { parseItems } from '../schema/page.ts';
import { superChatEventSchema } from '../schema/super-chat-event.ts';
import { readResource } from '../warehouse/pipeline/resources.ts';
import { loaderOf } from './paging/loader.ts';
import { merge, reader, refusalOf } from './paging/reader.ts';
import { ofChannel } from './paging/snapshot.ts';

/** YouTube considers only this many of the latest events, whatever the token. */
const WINDOW = 50;
export const SHORTEST_POLL_MS = 30_000;
export const LONGEST_POLL_MS = 15 * MINUTE;

/** While events flow, come back before a third of the window has been replaced at the recent rate. */
export function nextPollAfterMs(times: number[], now: number): number | undefined {
  const recent = times.filter((time) => now - time < HOUR);
  if (recent.length === 0) return undefined;
  const msPerEvent = Math.max(now - Math.min(...recent), MINUTE) / recent.length;
  return Math.min(Math.max((msPerEvent * WINDOW) / 3, SHORTEST_POLL_MS), LONGEST_POLL_MS);
}

/**
 * The latest events. One call without a token returns the whole window, so the token, which never runs out, could add
 * nothing; and overlap with the last call is what proves that none were missed.
 */
const superChats = reader<object>({
  kind: 'superChats',
  resource: 'super_chats',
  rank: -1,
  givesUpAfter: FAILURES_BEFORE_GAP.superChats,
  async read(_cursor, { youtube, db, channelId, context }) {
    const { watermark } = await readResource(db, channelId, 'super_chats');
    const page = await youtube.list('superChatEvents.list', { part: 'id,snippet', maxResults: WINDOW });
    const { rows, rejected } = parseItems(superChatEventSchema, page.items);
    const now = context.now().getTime();
    const times = rows.map((row) => Date.parse(row.created_at));
    const oldest = new Date(Math.min(...times));
    // Removed events are left out of the items but still take up the window.
    const hasOverflowed = watermark && Math.max(page.items.length, page.total ?? 0) >= WINDOW && oldest > watermark;
    const pollAfterMs = nextPollAfterMs(times, now);
    return {
      rows: { super_chat_events: ofChannel(rows, channelId) },
      rejected,
      gap: hasOverflowed
        ? {
            resource: 'super_chats',
            subject: `events before ${oldest.toISOString()}`,
            reason: 'feedOverflow',
            missedFrom: watermark,
            missedUntil: oldest,
            detail: `${WINDOW} or more Super Chats arrived between two polls. YouTube shows only the latest ${WINDOW}, so any before them are lost.`,
          }
        : undefined,
      note: {
        watermark: new Date(Math.max(watermark?.getTime() ?? 0, ...times)),
        next_poll_at: pollAfterMs ? new Date(now + pollAfterMs) : null,
      },
    };
  },
  giveUp: async (cursor, error) => merge(refusalOf(cursor, error), { note: { next_poll_at: null } }),
});

export const loadSuperChats = loaderOf(superChats, () => ({}));
