import * as fs from 'node:fs';
import { delimiter, dirname, resolve } from 'node:path';
import { withLock } from './lock.ts';

/** A server's program, and where it came from in words that follow "from". */
export interface Program {
  path: string;
  origin: string;
  /** Set for a third party's copy, which is the last resort: what to do in order to have the makers' own. */
  betterCourse?: string;
}

/** The command that waits for a program. */
export interface Waiter {
  say(line: string): void;
  signal: AbortSignal;
}

/** A program that can be fetched into a folder of the cache. Its `path` is inside that folder. */
export interface Download extends Program {
  folder: string;
  /** False if it is not to be had from here. */
  fetch(): Promise<boolean>;
}

export function isProgram(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.X_OK);
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}

export const fileNameOf = (program: string) => (process.platform === 'win32' ? `${program}.exe` : program);

export const allOnPath = (program: string): string[] =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => resolve(folder, fileNameOf(program)))
    .filter(isProgram);

/** Conda's programs work only where they were installed, so a mark tells a whole folder from one that was cut short. */
const markOf = (folder: string) => resolve(folder, '.complete');

export const isCached = ({ folder, path }: Download) => fs.existsSync(markOf(folder)) && isProgram(path);

/** Fills a download's folder once, however many commands want it at a time. A failure leaves nothing behind. */
export async function cache(download: Download): Promise<boolean> {
  const { folder } = download;
  const clear = () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  if (isCached(download)) return true;
  fs.mkdirSync(dirname(folder), { recursive: true });
  return withLock(folder, async () => {
    if (isCached(download)) return true;
    clear();
    try {
      if ((await download.fetch()) && isProgram(download.path)) fs.writeFileSync(markOf(folder), '', { flush: true });
      return isCached(download);
    } finally {
      if (!isCached(download)) clear();
    }
  });
}

/** The first of these that can be had, with word of its progress. */
export async function fetchFirst(name: string, downloads: Download[], waiter: Waiter): Promise<Download | undefined> {
  const began = Date.now();
  const seconds = () => Math.round((Date.now() - began) / 1000);
  const progress = setInterval(() => waiter.say(`Still fetching ${name}, after ${seconds()} s.`), 10_000);
  try {
    for (const download of downloads) {
      waiter.say(`Fetching ${name} from ${download.origin}. This happens once.`);
      if (await cache(download)) return download;
      waiter.signal.throwIfAborted();
      waiter.say(`${name} could not be fetched from ${download.origin}.`);
    }
    return undefined;
  } finally {
    clearInterval(progress);
  }
}
