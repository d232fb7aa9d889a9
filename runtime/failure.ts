// What an error means to whoever asked for the work.

import { codeOf, messageOf, SetupError } from '../common/errors.ts';
import { moment } from '../common/words.ts';
import { DiskFull, isDiskFull, lacksSpace } from '../servers/disk.ts';
import { hasRemedy, QuotaSpent } from '../youtube/errors.ts';
import type { Config } from './config.ts';
import { serverAway } from './outage.ts';

/** How a command or a call ends. `setup` is wrong usage or configuration, and `paused` a wait for quota. */
export type Verdict = 'done' | 'failed' | 'setup' | 'paused';

export function verdictOf(error: unknown): Verdict {
  if (error instanceof QuotaSpent) return 'paused';
  return error instanceof SetupError || hasRemedy(error, 'person', 'skip') ? 'setup' : 'failed';
}

const POSTGRES_DISK_FULL = '53100';

export function explain(error: unknown, config: Config | undefined): string {
  const home = config && !config.DATABASE_URL ? config.TUBEWELL_HOME : undefined;
  const isFull = codeOf(error) === POSTGRES_DISK_FULL;
  if (home && (isFull || (serverAway(error) && isDiskFull(home)))) return new DiskFull(home).message;
  if (isFull) return new DiskFull('the database').message;
  if (lacksSpace(error))
    return new DiskFull((error as NodeJS.ErrnoException).path ?? config?.TUBEWELL_HOME ?? 'this folder').message;
  if (error instanceof QuotaSpent) return `The quota is spent. Try again after ${moment(error.resumeAt)}.`;
  const server = serverAway(error);
  return server ? `${server} is away (${messageOf(error)}). Run the command again when it is back.` : messageOf(error);
}
