import lockfile from 'proper-lockfile';
import { RETRIES } from '../common/policies.ts';

/** A killed holder's lock is taken over after this long. */
const STALE_MS = 8000;

/** Runs `work` while no other process on this machine does so for the same path. */
export async function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const release = await lockfile.lock(path, {
    realpath: false,
    stale: STALE_MS,
    update: 1000,
    retries: RETRIES.fileLock,
    // The default throws from a timer. A holder that was suspended has nothing better to do than finish.
    onCompromised: () => {},
  });
  try {
    return await work();
  } finally {
    await release().catch(() => {});
  }
}
