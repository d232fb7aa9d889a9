import { statfsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, SetupError } from '../common/errors.ts';

/** Postgres adds to its log 16 MB at a time, and stops dead when it cannot. */
const LEAST_FREE_BYTES = 24 * 2 ** 20;
const LOOK_EVERY_MS = 500;

export class DiskFull extends Error {
  constructor(folder: string) {
    super(`The disk that holds ${folder} is full. Free some space on it, and run the command again. Nothing is lost.`);
  }
}

export function isDiskFull(folder: string): boolean {
  try {
    const { blocks, bavail, bsize } = statfsSync(folder);
    // Some network file systems give no size at all.
    return blocks > 0 && bavail * bsize < LEAST_FREE_BYTES;
  } catch {
    return false;
  }
}

export const lacksSpace = (error: unknown): boolean => ['ENOSPC', 'EDQUOT'].includes(codeOf(error) ?? '');
export const mayNotWrite = (error: unknown): boolean => ['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error) ?? '');

export const cannotWrite = (home: string, error: unknown) =>
  new SetupError(`Cannot write to ${home} (${codeOf(error)}). Set TUBEWELL_HOME to a folder of your own.`);

/** Rejects once the folder's disk is full, or the signal aborts. */
export async function watchDisk(folder: string, signal: AbortSignal): Promise<never> {
  while (!isDiskFull(folder)) await sleep(LOOK_EVERY_MS, undefined, { signal, ref: false });
  throw new DiskFull(folder);
}
