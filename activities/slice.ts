import type { RegisteredChannel } from '../warehouse/pipeline/channels.ts';
import { type Cursor, keyOf, loadCursors, pendingKinds } from '../warehouse/pipeline/cursors.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import type { Wallet } from '../warehouse/pipeline/wallet.ts';
import { QuotaSpent, YouTubeError } from '../youtube/errors.ts';
import type { Context } from './context.ts';
import type { PageWriter, ReadPage } from './page-writer.ts';
import { readerOf } from './readers/index.ts';
import { type Reading, refusalStep } from './readers/reader.ts';

const CALLS_AT_ONCE = 16;
/** More cursors than this wait in Postgres, so memory does not grow with the channel. */
const QUEUE_LIMIT = 500;
/** When this many cursors fail with no success between, YouTube is down and more calls would only burn units. */
const FAILURES_IN_A_ROW = 3;
/** Failed rounds of retries after which a cursor becomes a gap. processingFailure is a 400, and seldom heals. */
const givesUpAfter = (error: YouTubeError) => (error.reason === 'processingFailure' ? 2 : 12);

export interface SliceOptions {
  context: Context;
  channel: RegisteredChannel;
  wallet: Wallet;
  writer: PageWriter;
  /** The shared units that this slice may spend before other channels get their turn. */
  allowance: number;
  signal: AbortSignal;
}

/** One time-boxed stretch of a channel's work: reads its cursors, most urgent first, many at once. */
export class Slice {
  pages = 0;
  /** Set when it stopped with work still at hand. */
  hasMore = false;
  /** Set when work that the run needs could not be paid for. */
  resumeAt: Date | undefined;
  /** Set when work that the run needs failed all its retries. */
  trouble: YouTubeError | undefined;

  readonly #queue: Cursor[] = [];
  /** Keys that are queued, being read, or set aside until the next slice. */
  readonly #taken = new Set<string>();
  readonly #unsettled = new Set<Promise<void>>();
  readonly #endsAt: number;
  #reading = 0;
  #failuresInARow = 0;
  #fatal: { error: unknown } | undefined;

  constructor(private readonly options: SliceOptions) {
    this.#endsAt = Date.now() + options.context.sliceMs;
  }

  async run(): Promise<void> {
    while (await this.#refill()) {
      this.#launch();
      while (this.#unsettled.size > 0) await Promise.all(this.#unsettled);
      if (this.#fatal) throw this.#fatal.error;
      if (this.#failuresInARow >= FAILURES_IN_A_ROW) return;
      this.hasMore = this.#queue.length > 0 || this.options.signal.aborted;
      if (this.hasMore) return;
    }
  }

  /** Runs only while nothing is in flight or uncommitted, so what Postgres says is the whole truth. */
  async #refill(): Promise<boolean> {
    const { context, channel } = this.options;
    const { db } = context.warehouse;
    const cursors = (await loadCursors(db, channel.channel_id, QUEUE_LIMIT)).filter(
      (cursor) => !this.#taken.has(keyOf(cursor)),
    );
    const pending = cursors.some(({ kind }) => readerOf(kind).after)
      ? await pendingKinds(db, channel.channel_id)
      : new Set();
    for (const cursor of cursors) {
      if (!readerOf(cursor.kind).after?.some((kind) => pending.has(kind))) this.#enqueue(cursor);
    }
    return this.#queue.length > 0;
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

  #mayLaunch(): boolean {
    const { wallet, allowance, signal } = this.options;
    const isOver =
      this.#fatal ||
      signal.aborted ||
      this.#failuresInARow >= FAILURES_IN_A_ROW ||
      (this.pages > 0 && Date.now() > this.#endsAt);
    return !isOver && this.#reading < CALLS_AT_ONCE && wallet.spent + this.#reading < allowance;
  }

  #launch(): void {
    while (this.#mayLaunch()) {
      const cursor = this.#queue.shift();
      if (!cursor) return;
      this.#reading += 1;
      const work = this.#work(cursor)
        .catch((error: unknown) => {
          if (!this.options.signal.aborted) this.#fatal ??= { error };
        })
        .finally(() => this.#unsettled.delete(work));
      this.#unsettled.add(work);
    }
  }

  async #work(cursor: Cursor): Promise<void> {
    const { context, writer } = this.options;
    const [, release] = await context.uncommitted.acquire(1, -cursor.tier - Math.min(cursor.rank, 1) / 2);
    try {
      const page = this.#fatal ? undefined : await this.#read(cursor);
      const committed = page && writer.write(page);
      if (page) this.#follow(page);
      this.#reading -= 1;
      this.#launch();
      await committed;
    } finally {
      release();
    }
  }

  /** Work that a page leads to starts at once, before the page is committed. The writer keeps their order. */
  #follow({ cursor, step, hasFailed }: ReadPage): void {
    if (hasFailed && step.next) return;
    this.#taken.delete(keyOf(cursor));
    // A reader that waits for others acts on what is committed, so it and its findings go through Postgres.
    if (readerOf(cursor.kind).after) {
      for (const opened of step.open ?? []) this.#taken.delete(keyOf(opened));
      return;
    }
    if (step.next) this.#enqueue(step.next);
    for (const opened of step.open ?? []) {
      const isReady = !readerOf(opened.kind).after && !this.#taken.has(keyOf(opened));
      if (isReady && this.#queue.length < QUEUE_LIMIT) this.#enqueue(opened);
    }
  }

  /** Undefined when there is no quota for it: the cursor stays as it is. */
  async #read(cursor: Cursor): Promise<ReadPage | undefined> {
    const { context, channel, wallet, signal } = this.options;
    const channelId = channel.channel_id;
    const youtube = context.owners.youtube(channelId, wallet.payer(cursor.tier, cursor.resource), signal);
    const reading: Reading = { context, db: context.warehouse.db, channelId, channel, youtube };
    try {
      const step = await readerOf(cursor.kind).read({ ...cursor, failures: 0 }, reading);
      this.pages += 1;
      this.#failuresInARow = 0;
      return { cursor, step, hasFailed: false };
    } catch (error) {
      if (error instanceof YouTubeError) return this.#onError(cursor, error, reading);
      if (!(error instanceof QuotaSpent)) throw error;
      if (cursor.tier < TIER.sweep && !(this.resumeAt && this.resumeAt < error.resumeAt))
        this.resumeAt = error.resumeAt;
      return undefined;
    }
  }

  async #onError(cursor: Cursor, error: YouTubeError, reading: Reading): Promise<ReadPage> {
    const reader = readerOf(cursor.kind);
    this.options.context.log.warn(
      { channelId: reading.channelId, cursor: keyOf(cursor), reason: error.reason },
      error.message,
    );
    if (error.remedy === 'person' && !reader.isOptional) throw error;
    const failures = cursor.failures + 1;
    if (error.remedy === 'retry' && !reader.isOptional && failures < givesUpAfter(error)) {
      this.#failuresInARow += 1;
      if (cursor.tier < TIER.sweep) this.trouble = error;
      return { cursor, step: { next: { ...cursor, failures } }, hasFailed: true };
    }
    const step = (await reader.giveUp?.(cursor, error, reading)) ?? refusalStep(cursor, error, reading.channelId);
    return { cursor, step, hasFailed: true };
  }
}
