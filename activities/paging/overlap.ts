/** How many items from before the watermark a scan reads before it stops. */
const OVERLAP = 20;

/** A scan of a listing that is newest first, more or less. Times are in milliseconds. */
export interface Scan {
  /** The scan may stop once it is well past this. Null reads to the end. */
  stopAt: number | null;
  /** It must also read this many more pages, since one item's time can mislead. */
  leastPages?: number;
  older?: number;
  newest?: number;
  /** The time of the last item read. */
  reached?: number;
}

/**
 * Takes in a page's times. One old item never stops a scan, since a pinned comment or a premiere can come anywhere:
 * it takes many, with the page ending on one.
 */
export function scanPage<State extends Scan>(scan: State, times: number[], now: Date): { state: State; stop: boolean } {
  const { stopAt, leastPages } = scan;
  const last = times.at(-1);
  if (last === undefined) return { state: scan, stop: false };
  // A scheduled video's date lies ahead, and must not hide what is published before it.
  const newest = Math.max(scan.newest ?? 0, ...times.filter((time) => time <= now.getTime()));
  const older = (scan.older ?? 0) + times.filter((time) => stopAt !== null && time <= stopAt).length;
  const stop = stopAt !== null && last <= stopAt && older >= OVERLAP && !leastPages;
  return { state: { ...scan, older, newest, reached: last, ...(leastPages && { leastPages: leastPages - 1 }) }, stop };
}

/** A span of publication times. Either end may be open. */
export interface Range {
  since?: string | undefined;
  until?: string | undefined;
}

export const isWithin = (time: string | null | undefined, { since, until }: Range): boolean =>
  !time || ((!since || Date.parse(time) >= Date.parse(since)) && (!until || Date.parse(time) < Date.parse(until)));

export const isRanged = ({ since, until }: Range): boolean => Boolean(since ?? until);

/** The watermark after a scan from the head. It never moves back. */
export const watermarkAfter = ({ newest, stopAt }: Scan): Date => new Date(Math.max(newest ?? 0, stopAt ?? 0));

/** How a request's reading of history begins: its state, and the subject that keeps a range apart from the whole. */
export function historyScanOf({ since, until, rereads }: Range & { rereads: boolean }) {
  const subject = isRanged({ since, until }) ? `${since ?? ''}..${until ?? ''}` : '';
  return { subject, history: { since, until, rereads, stopAt: since ? Date.parse(since) - 1 : null } };
}
