import pRetry from 'p-retry';
import { codeOf, messageOf } from '../common/errors.ts';

const OUTAGE_MS = 120_000;

/** The database is restarting, or cannot be reached. */
export const isOutage = (error: unknown): boolean =>
  /^(57P0[123]|08...|ECONNREFUSED|ECONNRESET|EPIPE)$/.test(codeOf(error) ?? '') ||
  /^Connection terminated|is not queryable/.test(messageOf(error));

/** Waits for a database that restarts. `work` must be safe to do twice. */
export function outlastingOutage<Result>(work: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
  return pRetry(work, {
    retries: Infinity,
    maxRetryTime: OUTAGE_MS,
    factor: 1,
    minTimeout: 500,
    signal,
    shouldRetry: ({ error }) => isOutage(error),
  });
}
