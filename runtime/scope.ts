import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE } from '../common/time.ts';
import { isDiskFull } from '../servers/disk.ts';
import type { Config } from './config.ts';

/** A step of closing that hangs must not keep the servers from being stopped. */
const CLEANUP_WITHIN_MS = 70_000;

export class Interrupted extends Error {}

/** The life of one command: what it opens is closed in reverse order, however it ends. */
export class Scope {
  readonly #cleanups: (() => unknown)[] = [];
  readonly #saidAt = new Map<string, number>();
  #isClosed = false;
  /** Where `sayWaiting` goes. A service points it at its log. */
  warn = (line: string): void => this.say(line);
  /** Says what becomes of the work if the command is stopped now. */
  whatGoesOn: (() => Promise<string>) | undefined;

  constructor(
    readonly config: Config,
    /** Tells the user of progress. */
    readonly say: (line: string) => void = () => {},
    /** Aborts on Ctrl-C. */
    readonly signal: AbortSignal = new AbortController().signal,
  ) {
    // Every wait of the command listens to it.
    setMaxListeners(0, signal);
  }

  /** Says why the work waits, once for each wait however many calls meet it. */
  sayWaiting = (line: string): void => {
    const isNews = Date.now() - (this.#saidAt.get(line) ?? 0) > 2 * MINUTE;
    if (isNews && !this.#isClosed) this.warn(line);
    this.#saidAt.set(line, Date.now());
  };

  sayAway = (server: 'Postgres' | 'Temporal'): void =>
    this.sayWaiting(
      isDiskFull(this.config.TUBEWELL_HOME)
        ? `${server} is away, and the disk that holds ${this.config.TUBEWELL_HOME} is full. Free some space on it, and the work goes on.`
        : `${server} is away. Waiting for it: the work goes on when it is back.`,
    );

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
