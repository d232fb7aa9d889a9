import { MINUTE, SECOND } from '../common/time.ts';
import { hasReason, type YouTubeError } from './errors.ts';

export interface Rate {
  name: string;
  requests: number;
  windowMs: number;
}

/** A request reaches Google a moment after it is counted, so the window is a little over its minute. */
const windowMs = MINUTE + 2 * SECOND;

/** What Google allows a project, whichever channel or worker asks. */
export const RATES = {
  reporting: { name: 'Reporting API', requests: 60, windowMs },
  analytics: { name: 'Analytics API', requests: 720, windowMs },
} satisfies Record<string, Rate>;
export type PacedApi = keyof typeof RATES;

/** The minute's requests are spent. This is a result, not a fault: the work goes on after `waitMs`. */
export class TooSoon extends Error {
  constructor(
    { name, requests }: Rate,
    readonly waitMs: number,
  ) {
    super(`Google allows ${requests} requests a minute to the ${name}, and this minute's are spent.`);
  }
}

/** Sends one request if the minute's limit allows, or throws TooSoon. */
export type Pacer = <Result>(send: () => Promise<Result>) => Promise<Result>;

/** Another program may share the project, so Google can refuse a request that kept to the limit. */
export const isTooFast = (error: unknown): error is YouTubeError =>
  hasReason(error, 'rateLimitExceeded', 'RESOURCE_EXHAUSTED', 'http429') && error.remedy === 'retry';
