import { setTimeout as sleep } from 'node:timers/promises';
import pRetry from 'p-retry';
import type * as z from 'zod';
import { LONGEST_RETRY_AFTER, RETRIES } from '../common/policies.ts';
import { chatPageSchema } from '../schema/live-chat-message.ts';
import { hasRemedy, YouTubeError } from './errors.ts';

/** Retries blips of seconds, with jitter, and never sooner than Retry-After. */
export function withRetries<Result>(
  attempt: () => Promise<Result>,
  pauseMs: number,
  signal?: AbortSignal,
  isFinal = (_error: unknown, _attempts: number) => false,
) {
  return pRetry(attempt, {
    ...RETRIES.googleCall,
    minTimeout: pauseMs,
    ...(signal && { signal }),
    async shouldRetry({ error, attemptNumber }) {
      if (!hasRemedy(error, 'retry') || error.retryAfterMs > LONGEST_RETRY_AFTER || isFinal(error, attemptNumber))
        return false;
      await sleep(error.retryAfterMs, undefined, { signal });
      return true;
    },
  });
}

/** A success that is not the expected JSON came from a proxy or was cut off, so it is worth a retry. */
export function readJson<Body>(schema: z.ZodType<Body>, text: string): Body {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new YouTubeError('retry', 'malformedResponse', 'YouTube answered with something other than an API response.');
  }
}

export const readChatPage = (text: string) => readJson(chatPageSchema, text);
