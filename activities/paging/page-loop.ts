import { FAILURES_BEFORE_GAP } from '../../common/policies.ts';
import { type Cursor, keyOf, loadCursors } from '../../warehouse/pipeline/cursors.ts';
import { WRONG_CLOCK } from '../../youtube/clock.ts';
import { QuotaSpent, YouTubeError } from '../../youtube/errors.ts';
import { TooSoon } from '../../youtube/pace.ts';
import type { ReadPage } from './page-writer.ts';
import { giveUp, type PageResult, type Reader, type Reading } from './reader.ts';
import type { TimeBox } from './time-box.ts';

const CALLS_AT_ONCE = 16;
/** More cursors than this wait in Postgres, so memory does not grow with the channel. */
const QUEUE_LIMIT = 500;
/** When this many cursors fail with no success between, YouTube is down and more calls would only burn units. */
const FAILURES_IN_A_ROW = 3;

/** The time box ended with work still at hand. */
export class TimeUp extends Error {}

/** The one paging loop. It reads the cursors of some readers, most urgent first and many at once. */
export class PageLoop {
  #queue: Cursor[] = [];
  /** Keys that are queued, being read, or set aside until the next time box. */
  readonly #taken = new Set<string>();
  readonly #unsettled = new Set<Promise<void>>();
  readonly #readers: Map<string, Reader>;
  readonly #mostUnsettled: number;
  #reading = 0;
  #failuresInARow = 0;
  #hasOverflowed = false;
  #fatal: unknown;
  #spent: QuotaSpent | undefined;
  #tooSoon: TooSoon | undefined;
  #trouble: YouTubeError | undefined;

  constructor(
    private readonly box: TimeBox,
    readers: Reader[],
  ) {
    this.#readers = new Map(readers.map((reader) => [reader.kind, reader]));
    this.#mostUnsettled = Math.min(...readers.map(({ mostAtOnce = Infinity }) => mostAtOnce));
  }

  /** Returns when every cursor is finished and committed. Otherwise it throws why not. */
  async run(): Promise<void> {
    const { db, channelId, tiers, attempt } = this.box;
    do {
      // Nothing is in flight or uncommitted here, so what Postgres says is the whole truth.
      const stored = await loadCursors(db, channelId, [...this.#readers.keys()], tiers, QUEUE_LIMIT);
      this.#queue = stored.filter((cursor) => !this.#taken.has(keyOf(cursor)));
      this.#hasOverflowed = stored.length === QUEUE_LIMIT && this.#queue.length > 0;
      for (const cursor of this.#queue) this.#taken.add(keyOf(cursor));
      this.#launch();
      while (this.#unsettled.size > 0) await Promise.all(this.#unsettled);
      if (attempt.signal.aborted) throw new TimeUp();
      if (this.#fatal) throw this.#fatal;
      if (this.#tooSoon) throw this.#tooSoon;
      if (this.#failuresInARow >= FAILURES_IN_A_ROW) break;
      if (this.#queue.length > 0) throw new TimeUp();
    } while (this.#hasOverflowed);
    const obstacle = this.#spent ?? this.#trouble;
    if (obstacle) throw obstacle;
  }

  #enqueue(cursor: Cursor): void {
    this.#taken.add(keyOf(cursor));
    // A listing under way keeps its lead over others of its rank, since each page waits for the one before.
    const goesBefore = (other: Cursor) =>
      cursor.tier - other.tier ||
      cursor.failures - other.failures ||
      cursor.rank - other.rank ||
      (cursor.paging ? -1 : 1);
    const place = this.#queue.findIndex((other) => goesBefore(other) < 0);
    this.#queue.splice(place < 0 ? this.#queue.length : place, 0, cursor);
  }

  #launch(): void {
    const isHealthy = () => !this.#fatal && !this.#tooSoon && this.#failuresInARow < FAILURES_IN_A_ROW;
    const hasRoom = () => this.#reading < CALLS_AT_ONCE && this.#unsettled.size < this.#mostUnsettled;
    while (isHealthy() && hasRoom() && this.box.hasTime() && this.box.canAfford(this.#reading)) {
      const cursor = this.#queue.shift();
      if (!cursor) return;
      this.#reading += 1;
      const work = this.#work(cursor)
        .catch((error: unknown) => {
          this.#fatal ??= error;
        })
        .finally(() => {
          this.#unsettled.delete(work);
          this.#launch();
        });
      this.#unsettled.add(work);
    }
  }

  async #work(cursor: Cursor): Promise<void> {
    const { context, writer } = this.box;
    const [, release] = await context.uncommitted.acquire(1, -cursor.tier - Math.min(cursor.rank, 1) / 2);
    try {
      // Among many channels, the wait for a place can outlast the time box.
      const isLate = this.#fatal || !this.box.hasTime();
      if (isLate) this.#enqueue(cursor);
      const page = isLate ? undefined : await this.#read(cursor);
      const committed = page && writer.write(page);
      if (page) this.#follow(cursor, page);
      this.#reading -= 1;
      this.#launch();
      await committed;
    } finally {
      release();
    }
  }

  /** Work that a page leads to starts at once, before the page is committed. The writer keeps their order. */
  #follow(cursor: Cursor, { result, hasFailed }: ReadPage): void {
    if (hasFailed && result.next) return;
    if (result.next) this.#enqueue(result.next);
    else this.#taken.delete(keyOf(cursor));
    for (const opened of result.open ?? []) {
      if (this.#taken.has(keyOf(opened)) || !this.box.tiers.includes(opened.tier) || !this.#readers.has(opened.kind))
        continue;
      if (this.#queue.length < QUEUE_LIMIT) this.#enqueue(opened);
      else this.#hasOverflowed = true;
    }
  }

  /** Undefined when there is no quota for it, by the day or by the minute: the cursor stays as it is. */
  async #read(cursor: Cursor): Promise<ReadPage | undefined> {
    const reader = this.#readers.get(cursor.kind) as Reader;
    const reading = this.box.readingFor(cursor);
    try {
      const result = await reader.read({ ...cursor, failures: 0 }, reading);
      this.#failuresInARow = 0;
      return { cursor, result };
    } catch (error) {
      if (error instanceof YouTubeError)
        return { cursor, hasFailed: true, result: await this.#onError(reader, cursor, error, reading) };
      if (error instanceof TooSoon) this.#tooSoon = error;
      else if (!(error instanceof QuotaSpent)) throw error;
      else if (!this.#spent || error.resumeAt < this.#spent.resumeAt) this.#spent = error;
      return undefined;
    }
  }

  async #onError(reader: Reader, cursor: Cursor, error: YouTubeError, reading: Reading): Promise<PageResult> {
    const { context, channelId } = reading;
    context.log.warn({ channelId, cursor: keyOf(cursor), reason: error.reason }, error.message);
    if (error.remedy === 'person' && (!reader.isOptional || error.reason === WRONG_CLOCK)) throw error;
    const failures = cursor.failures + 1;
    const usualLimit = FAILURES_BEFORE_GAP[error.reason === 'processingFailure' ? error.reason : 'usual'];
    if (error.remedy !== 'retry' || reader.isOptional || failures >= (reader.givesUpAfter ?? usualLimit))
      return giveUp(reader, cursor, error, reading);
    this.#failuresInARow += 1;
    this.#trouble = error;
    return { next: { ...cursor, failures } };
  }
}
