import { METHODS } from '../../youtube/methods.ts';
import { quotaDay } from '../../youtube/quota-day.ts';

export const CHAT_PAGE_SIZE = 2000;
export const CHAT_CALL_COST = METHODS['liveChatMessages.list'].cost;
/** The server ends a stream after about this long. */
export const STREAM_SECONDS = 10;
export const SAMPLE_EVERY_MS = 60_000;
/** Syncs need some of the day's units too. */
const SHARE_FOR_CHAT = 0.7;

export interface Pace {
  unitsLeft: number;
  /** Chats being recorded, which share those units. */
  captures: number;
  lastPageSize: number;
  now: Date;
}

/** The pause between polls that makes the budget last until the reset. Pages that fill up shorten it, as they lose messages. */
export function pacedIntervalMs({ unitsLeft, captures, lastPageSize, now }: Pace): number {
  const polls = Math.max(1, (unitsLeft * SHARE_FOR_CHAT) / captures / (CHAT_CALL_COST + 1));
  const even = (quotaDay(now).resetsAt.getTime() - now.getTime()) / polls;
  const fullness = lastPageSize / CHAT_PAGE_SIZE;
  if (fullness >= 0.9) return 0;
  // However little is left, waiting longer risks the token.
  return Math.min(fullness >= 0.5 ? even / 2 : even, 300_000);
}

/** Calls every `seconds`, and a sample of viewers at most once a minute. */
export const unitsPerHour = (seconds: number): number =>
  Math.round((3600 / seconds) * CHAT_CALL_COST + 3600 / Math.max(seconds, SAMPLE_EVERY_MS / 1000));
