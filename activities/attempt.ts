import { ApplicationFailure } from '@temporalio/common';
import { codeOf, messageOf } from '../common/errors.ts';
import type { Pacing } from '../common/policies.ts';
import type { Resource } from '../resources/index.ts';
import { isOutage } from '../warehouse/outage.ts';
import type { ResourceFailure } from '../warehouse/pipeline/resources.ts';
import { DISABLED_API, YouTubeError } from '../youtube/errors.ts';

/** What an activity's heartbeats say, and what its next attempt goes on counting from. */
export interface Tally {
  pages: number;
  rows: number;
  /** Attempts in a row that failed without reading a page. */
  failures: number;
}

/** The type of every failure that Temporal sees. */
export type FailureType = 'NeedsSetup' | 'YouTubeFailure' | 'PostgresAway' | 'InternalError';

/** Bad data and bad SQL fail the same way every time, and each try would cost units. */
const isPermanent = (error: unknown) =>
  error instanceof YouTubeError
    ? error.remedy !== 'retry'
    : error instanceof TypeError || error instanceof RangeError || /^(2[123]|42|54)...$/.test(codeOf(error) ?? '');

/** A message may quote a row or a secret, so Temporal is told only codes. Postgres and the log get the rest. */
function describe(error: unknown): [FailureType, string] {
  if (isOutage(error)) return ['PostgresAway', 'Postgres is away'];
  if (!(error instanceof YouTubeError))
    return ['InternalError', `it failed with ${codeOf(error) ?? (error instanceof Error ? error.name : 'an error')}`];
  const needsSetup = error.remedy === 'person' && error.reason !== 'responseTooLarge';
  const what = isPermanent(error) ? 'refused' : 'kept failing';
  return [needsSetup ? 'NeedsSetup' : 'YouTubeFailure', `YouTube ${what} (${error.reason})`];
}

export const KEPT_FAILING = 'It kept failing through every retry. Nothing is lost: the next run goes on from here.';

/** A final failure, as the user is told of it. */
export function explainFailure(error: unknown): string {
  if (!(error instanceof YouTubeError))
    return `${messageOf(error)}. Nothing is lost: see the worker's log, then run it again.`;
  return isPermanent(error) ? error.message : `${error.message} ${KEPT_FAILING}`;
}

export const resourceFailure = (resource: Resource, error: unknown): ResourceFailure => ({
  resource,
  error: explainFailure(error),
  reason: error instanceof YouTubeError && DISABLED_API.includes(error.reason) ? error.reason : describe(error)[0],
});

/** One attempt of an activity: what it has done so far, and whether its failure is worth another. */
export class Attempt {
  pages = 0;
  rows = 0;

  constructor(
    /** Aborts when the worker stops, or Temporal has given the work to another. */
    readonly signal: AbortSignal,
    readonly pacing: Pacing,
    private readonly earlier: Tally = { pages: 0, rows: 0, failures: 0 },
  ) {}

  get tally(): Tally {
    const { pages, rows, failures } = this.earlier;
    return { pages: pages + this.pages, rows: rows + this.rows, failures: this.pages > 0 ? 0 : failures };
  }

  isFinal(error: unknown): boolean {
    return !isOutage(error) && (isPermanent(error) || this.tally.failures >= this.pacing.pausesMs.length);
  }

  /** The error as Temporal takes it: final, or to be retried no sooner than YouTube asked. */
  failureFor(error: unknown): ApplicationFailure {
    const [type, message] = describe(error);
    // Temporal's SDK would log each of these, where the user has been told once.
    if (isOutage(error)) return ApplicationFailure.create({ type, message, category: 'BENIGN' });
    const pauseMs = this.pacing.pausesMs[this.tally.failures] ?? 0;
    const nextRetryDelay = Math.max(pauseMs, error instanceof YouTubeError ? error.retryAfterMs : 0);
    return ApplicationFailure.create({ type, message, nonRetryable: this.isFinal(error), nextRetryDelay });
  }
}
