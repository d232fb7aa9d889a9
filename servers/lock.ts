import pRetry from 'p-retry';
import lockfile from 'proper-lockfile';
import { codeOf } from '../common/errors.ts';
import { RETRIES } from '../common/policies.ts';

/** A killed holder's lock is taken over after this long. */
const STALE_MS = 8000;

/** Runs `work` while no other process on this machine does so for the same path. */
export async function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  // The default for a lost lock throws from a timer. A holder that was suspended has nothing better to do than finish.
  const lock = () => lockfile.lock(path, { realpath: false, stale: STALE_MS, update: 1000, onCompromised: () => {} });
  // Only another holder is worth waiting for. A folder that is full or read-only will stay so.
  const release = await pRetry(lock, { ...RETRIES.fileLock, shouldRetry: ({ error }) => codeOf(error) === 'ELOCKED' });
  try {
    return await work();
  } finally {
    await release().catch(() => {});
  }
}
