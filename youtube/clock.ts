import { HOUR, MINUTE } from '../common/time.ts';
import { span } from '../common/words.ts';
import { YouTubeError } from './errors.ts';

/** A clock that is out by more than this is named. */
export const NOTICED_SKEW = 5 * MINUTE;
/** With one that is out by more than this nothing is stored, since its times would be kept for good. */
const REFUSED_SKEW = HOUR;

export const WRONG_CLOCK = 'wrongClock';

type Headers = Record<string, string | string[] | undefined>;

/** How far this machine's clock is ahead of a reply's `Date` header, in milliseconds. Undefined if it has none. */
export function skewOf({ date, age }: Headers, sentAt: Date, answeredAt: Date): number | undefined {
  // A cache gives the reply's first date, and how long it has held it.
  const theirs = Date.parse(String(date)) + 1000 * (Number(age) || 0);
  if (Number.isNaN(theirs)) return undefined;
  // Google dated it at some moment between the two, however long that was.
  return Math.min(Math.max(theirs, +sentAt), +answeredAt) - theirs;
}

/** Undefined for a clock that is near enough. */
export const describeSkew = (skewMs: number): string | undefined =>
  Math.abs(skewMs) > NOTICED_SKEW
    ? `This machine's clock is ${span(Math.round(Math.abs(skewMs) / MINUTE) * 60, 2)} ${skewMs > 0 ? 'ahead of' : 'behind'} Google's. Set it right, or turn on its automatic time.`
    : undefined;

export const isRefusedSkew = (skewMs: number): boolean => Math.abs(skewMs) > REFUSED_SKEW;

export const wrongClock = (skewMs: number) => new YouTubeError('person', WRONG_CLOCK, describeSkew(skewMs) ?? '');
