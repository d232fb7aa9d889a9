import pRetry from 'p-retry';
import { codeOf } from '../common/errors.ts';
import { isOutage } from '../warehouse/outage.ts';
import { LONGEST_OUTAGE } from '../workflows/policies.ts';
import type { Scope } from './scope.ts';

/** gRPC's codes for a call that was cancelled, broken off, timed out, turned away for now, or found no server. */
const PASSING = ['1', '2', '4', '8', '14'];

export function serverAway(error: unknown): 'Postgres' | 'Temporal' | undefined {
  if (isOutage(error)) return 'Postgres';
  return error instanceof Error && PASSING.includes(codeOf(error.cause ?? error) ?? '') ? 'Temporal' : undefined;
}

/** Waits for a server that is away, and says so. `work` must be safe to do twice. */
export function outlasting<Result>(
  { sayAway, signal }: Pick<Scope, 'sayAway' | 'signal'>,
  work: () => Promise<Result>,
): Promise<Result> {
  return pRetry(work, {
    retries: Infinity,
    maxRetryTime: LONGEST_OUTAGE,
    factor: 1,
    minTimeout: 500,
    signal,
    shouldRetry({ error }) {
      const server = serverAway(error);
      if (server) sayAway(server);
      return server !== undefined;
    },
  });
}
