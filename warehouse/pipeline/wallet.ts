import { setTimeout as sleep } from 'node:timers/promises';
import { Mutex } from 'async-mutex';
import { sql } from 'kysely';
import type { Payer } from '../../youtube/client.ts';
import { QuotaSpent } from '../../youtube/errors.ts';
import { BUCKETS, type Bucket, bucketOf, type MethodName, methodOf } from '../../youtube/methods.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import type { Db } from '../database.ts';
import { type Row, selectFor } from '../queries.ts';
import { closeBucket, reserveUnits, returnUnits, type Tier } from './ledger.ts';
import { openRun } from './runs.ts';

/** A kill loses what is held, so little is held. */
const MOST_HELD = 32;

class Purse {
  readonly refilling = new Mutex();
  day = '';
  units = 0;
  nextClaim = 1;
}

/** Units reserved from the ledger a few at a time, to spare a round trip for each call. Close it to give back the rest. */
export class Wallet {
  /** Shared units spent since it was opened. */
  spent = 0;
  readonly #purses: Record<Bucket, Purse> = { shared: new Purse(), statistics: new Purse(), analytics: new Purse() };
  readonly #usage = new Map<string, Row<'pipeline.quota_usage'>>();

  constructor(
    private readonly db: Db,
    private readonly now: () => Date,
    /** Whose usage this is. Empty for calls that belong to no channel. */
    private readonly channelId = '',
    /** Ends a call's wait for its turn. */
    private readonly signal?: AbortSignal,
  ) {}

  payer(tier: Tier, resource = ''): Payer {
    return { reserve: (method) => this.#pay(method, tier, resource), refused: (method) => this.#refused(method) };
  }

  async #pay(method: MethodName, tier: Tier, resource: string): Promise<void> {
    const { cost } = methodOf(method);
    const bucket = bucketOf(method);
    const purse = this.#purses[bucket];
    const { day } = await purse.refilling.runExclusive(async () => {
      const now = this.now();
      const today = quotaDay(now);
      // Yesterday's units cannot pay for today's call.
      if (purse.day !== today.day) await this.#giveBack(bucket);
      purse.day = today.day;
      if (purse.units < cost) {
        const least = cost - purse.units;
        const reservation = await reserveUnits(this.db, { bucket, tier, least, most: purse.nextClaim }, now);
        if ('resumeAt' in reservation) throw new QuotaSpent(reservation.resumeAt);
        purse.units += reservation.units;
        purse.nextClaim = Math.min(purse.nextClaim * 2, MOST_HELD);
        if (reservation.waitMs > 0) await sleep(reservation.waitMs, undefined, { signal: this.signal });
      }
      purse.units -= cost;
      return today;
    });
    const key = day + resource + method;
    const { calls = 0, units = 0 } = this.#usage.get(key) ?? {};
    const usage = { day, channel_id: this.channelId, resource, method, bucket };
    this.#usage.set(key, { ...usage, calls: calls + 1, units: units + cost });
    if (bucket === 'shared') this.spent += cost;
  }

  async #refused(method: MethodName): Promise<never> {
    const bucket = bucketOf(method);
    const resumeAt = await this.#purses[bucket].refilling.runExclusive(async () => {
      await this.#giveBack(bucket);
      return closeBucket(this.db, bucket, this.now());
    });
    throw new QuotaSpent(resumeAt);
  }

  async #giveBack(bucket: Bucket): Promise<void> {
    const purse = this.#purses[bucket];
    const { day, units } = purse;
    // Emptied first: if the answer is lost, returning them twice would put the ledger below what was spent.
    purse.units = 0;
    if (units > 0) await returnUnits(this.db, bucket, day, units);
  }

  /** Adds what was spent since the last call to the usage table and to the channel's open run. */
  async recordUsage(): Promise<void> {
    // In one order for all, or two wallets could deadlock.
    const usage = [...this.#usage].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, row]) => row);
    this.#usage.clear();
    if (usage.length === 0) return;
    const shared = usage.reduce((sum, { bucket, units }) => sum + (bucket === 'shared' ? units : 0), 0);
    // The units of a channel that was forgotten meanwhile stay on the books without its id.
    const registered = selectFor(this.db, 'pipeline.channels', this.channelId).select('channel_id').forKeyShare();
    const channel_id = sql<string>`coalesce(${registered}, '')`;
    await this.db
      .with('run', () => openRun(this.db, this.channelId).set('units', (eb) => eb('units', '+', shared)))
      .insertInto('pipeline.quota_usage')
      .values(usage.map((row) => ({ ...row, channel_id })))
      .onConflict((conflict) =>
        conflict.columns(['day', 'channel_id', 'resource', 'method']).doUpdateSet({
          calls: sql`quota_usage.calls + excluded.calls`,
          units: sql`quota_usage.units + excluded.units`,
        }),
      )
      .execute();
  }

  async close(): Promise<void> {
    for (const bucket of BUCKETS) await this.#giveBack(bucket);
    await this.recordUsage();
  }
}
