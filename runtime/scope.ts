import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from './config.ts';

/** A step of closing that hangs must not keep the servers from being stopped. */
const CLEANUP_WITHIN_MS = 70_000;

export class Interrupted extends Error {}

/** The life of one command: what it opens is closed in reverse order, however it ends. */
export class Scope {
  readonly #cleanups: (() => unknown)[] = [];
  #isClosed = false;

  constructor(
    readonly config: Config,
    /** Tells the user of progress. */
    readonly say: (line: string) => void = () => {},
    /** Aborts on Ctrl-C. */
    readonly signal: AbortSignal = new AbortController().signal,
  ) {}

  /** Register a cleanup before opening its subject, which then cannot be opened after the scope has closed. */
  defer(cleanup: () => unknown): void {
    if (this.#isClosed) throw new Interrupted();
    this.#cleanups.push(cleanup);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const cleanup of this.#cleanups.splice(0).reverse()) {
      // Its failure would hide the command's own result, and the next command recovers whatever is left.
      await Promise.race([
        (async () => cleanup())().catch(() => {}),
        sleep(CLEANUP_WITHIN_MS, undefined, { ref: false }),
      ]);
    }
  }
}
