import type { SyncResult } from './types.ts';

export interface ErrorDetails {
  cause?: unknown;
  result?: SyncResult;
}

/** Whatever fails in a call is thrown as one of these. Its message names the cause and the next step. */
export abstract class TubewellError extends Error {
  abstract readonly code: 'failed' | 'setup' | 'paused' | 'aborted';
  /** For a sync or a backfill: what became of each channel. One channel's trouble does not stop the others. */
  readonly result: SyncResult | undefined;

  constructor(message: string, { result, ...options }: ErrorDetails = {}) {
    super(message, options);
    this.name = new.target.name;
    this.result = result;
  }
}

/** The work failed or was cancelled. The commands exit with 1. */
export class FailedError extends TubewellError {
  readonly code = 'failed';
}

/** Wrong usage or configuration, such as a bad key, an unknown channel or a mistake in SQL. The commands exit with 2. */
export class SetupError extends TubewellError {
  readonly code = 'setup';
}

/** The day's quota is spent. The next sync goes on where this one stopped. The commands exit with 75. */
export class QuotaError extends TubewellError {
  readonly code = 'paused';

  constructor(
    message: string,
    /** When there is quota again. */
    readonly resumeAt: Date,
    details?: ErrorDetails,
  ) {
    super(message, details);
  }
}

/** The call's signal was aborted, or `close` was called meanwhile. */
export class AbortError extends TubewellError {
  readonly code = 'aborted';
}
