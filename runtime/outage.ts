import pRetry from 'p-retry';
import { codeOf } from '../common/errors.ts';
import { RETRIES } from '../common/policies.ts';
import { isOutage } from '../warehouse/outage.ts';
import type { Scope } from './scope.ts';

/** gRPC's codes for a call that is wrong or not allowed, which no waiting mends. */
const REFUSED = ['3', '7', '12', '16'];

/** Errors are told by name, so that commands which never use Temporal need not load its client. */
export function serverAway(error: unknown): 'Postgres' | 'Temporal' | undefined {
  if (isOutage(error)) return 'Postgres';
  if (!(error instanceof Error) || !['ServiceError', 'NamespaceNotFoundError'].includes(error.name)) return undefined;
  return REFUSED.includes(codeOf(error.cause) ?? '') ? undefined : 'Temporal';
}

/** Waits for a server that is away, and says so. `work` must be safe to do twice. */
export function outlasting<Result>(
  { sayAway, signal }: Pick<Scope, 'sayAway' | 'signal'>,
  work: () => Promise<Result>,
): Promise<Result> {
  return pRetry(work, {
    ...RETRIES.serverAway,
    signal,
    shouldRetry({ error }) {
      const server = serverAway(error);
      if (server) sayAway(server);
      return server !== undefined;
    },
  });
}
