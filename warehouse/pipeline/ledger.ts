import { sql } from 'kysely';
import { addDays, HOUR, MINUTE, plus, SECOND } from '../../common/time.ts';
import { BUCKETS, type Bucket } from '../../youtube/methods.ts';
import { fractionOfDayLeft, quotaDay } from '../../youtube/quota-day.ts';
import type { Db } from '../database.ts';
import { lasting, rowsOf } from '../queries.ts';

/** Who goes first when units are scarce: what cannot be fetched tomorrow, then history, then the sweep. */
export const TIER = { fresh: 0, backfill: 1, sweep: 2 } as const;
export type Tier = (typeof TIER)[keyof typeof TIER];

/** Google's defaults. The shared bucket's budget is a setting. */
export const BUDGETS = { statistics: 10_000, analytics: 100_000 };
/** batchGetStats allows 600 calls a minute. A call reaches Google a moment after its turn, so the window is a little longer. */
const STATISTICS_PACE = { calls: 600, windowMs: MINUTE + 2 * SECOND };
/** No queue is so long. A turn that is further off was given by a clock that was ahead. */
const LONGEST_QUEUE = 15 * MINUTE;
/** Google's refusal may be wrong, or another program's doing, so it is probed again. */
const PROBE_AFTER_MS = HOUR;

const nextLook = (now: Date) => new Date(Math.min(now.getTime() + PROBE_AFTER_MS, quotaDay(now).resetsAt.getTime()));

/** The share of the budget that a tier leaves to those before it. It shrinks through the day, so none goes to waste. */
export const RESERVE = { backfill: 0.2, sweep: 0.5 };

export interface Claim {
  bucket: Bucket;
  tier: Tier;
  /** The cost of the call in hand. */
  least: number;
  /** More is reserved only while plenty is left, so that the last units are not hoarded. */
  most: number;
}

/** `waitMs` is how long the call must wait, to keep to its bucket's pace. */
export type Reservation = { units: number; waitMs: number } | { units: 0; resumeAt: Date };

function reserveShare({ bucket, tier }: Claim, now: Date) {
  if (bucket !== 'shared' || tier === TIER.fresh) return sql`0`;
  if (tier === TIER.sweep) return sql`${RESERVE.sweep * fractionOfDayLeft(now)}::float8`;
  return sql`case when exists (select from pipeline.schedules where kind in ('sync', 'videos') and not is_paused and installed_revision is not null)
    or exists (select from pipeline.live_captures where status = 'running')
    then ${RESERVE.backfill * fractionOfDayLeft(now)}::float8 else 0 end`;
}

/** Reserves units in one atomic statement. */
export async function reserveUnits(db: Db, claim: Claim, now: Date): Promise<Reservation> {
  const { bucket, least } = claim;
  const { day, resetsAt } = quotaDay(now);
  const budget = bucket === 'shared' ? sql`(select daily_quota from pipeline.settings)` : sql`${BUDGETS[bucket]}::int`;
  const isPaced = bucket === 'statistics';
  const { calls, windowMs } = STATISTICS_PACE;
  // Units that were held for later could all be spent at once, so a paced bucket gives only those of the call in hand.
  const most = isPaced ? least : claim.most;
  const [row] = await rowsOf(
    db,
    sql<{ reserved: number; paced_until: Date; closed_until: Date | null; unspent: number }>`
    with ledger as (
      select closed_until, ceil(${budget} * (1 - ${reserveShare(claim, now)}))::int - units as available,
        array(select at from unnest(turns) as at where at between ${plus(now, -windowMs)} and ${plus(now, LONGEST_QUEUE)} order by at desc limit ${calls}) as recent
      from pipeline.quota_ledger where day = ${day} and bucket = ${bucket} for update
    ),
    decision as (
      select case
        when closed_until > ${now} or available < ${least} then 0
        else greatest(${least}, least(${most}, available / 50))
      end as reserved, recent, greatest(${now}, recent[${calls}::int] + ${lasting(windowMs)}) as turn from ledger
    )
    update pipeline.quota_ledger
    set units = units + reserved, paced_until = turn, turns = case when ${isPaced} and reserved > 0 then turn || recent else recent end
    from decision where day = ${day} and bucket = ${bucket}
    returning reserved, paced_until, closed_until, ${budget} - units as unspent
  `,
  );
  if (!row) {
    const yesterday = db.selectFrom('pipeline.quota_ledger').where((eb) => eb.and({ day: addDays(day, -1), bucket }));
    await db
      .insertInto('pipeline.quota_ledger')
      // A new day does not begin a new minute.
      .values({ day, bucket, turns: sql`coalesce(${yesterday.select('turns')}, '{}')` })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    return reserveUnits(db, claim, now);
  }
  if (row.closed_until && row.closed_until > now) return { units: 0, resumeAt: row.closed_until };
  // Units that are only held in reserve come free as the day goes on.
  if (row.reserved === 0) return { units: 0, resumeAt: row.unspent >= least ? nextLook(now) : resetsAt };
  return { units: row.reserved, waitMs: row.paced_until.getTime() - now.getTime() };
}

export async function returnUnits(db: Db, bucket: Bucket, day: string, units: number): Promise<void> {
  await db
    .updateTable('pipeline.quota_ledger')
    .set('units', (eb) => eb('units', '-', units))
    .where((eb) => eb.and({ day, bucket }))
    .execute();
}

/** Closes a bucket that Google says is spent, and returns when to look again. */
export async function closeBucket(db: Db, bucket: Bucket, now: Date): Promise<Date> {
  const { day } = quotaDay(now);
  const closed_until = nextLook(now);
  await db
    .insertInto('pipeline.quota_ledger')
    .values({ day, bucket, closed_until })
    .onConflict((conflict) => conflict.columns(['day', 'bucket']).doUpdateSet({ closed_until }))
    .execute();
  return closed_until;
}

/** A person who runs a command may know that the quota is back, so it asks Google again. */
export async function reopenBuckets(db: Db): Promise<void> {
  await db
    .updateTable('pipeline.quota_ledger')
    .set({ closed_until: null })
    .where('closed_until', 'is not', null)
    .execute();
}

export interface Balance {
  bucket: Bucket;
  budget: number;
  spent: number;
  left: number;
  closed_until: Date | null;
}

export async function balanceOf(db: Db, bucket: Bucket, now: Date): Promise<Balance> {
  const row = await db
    .selectFrom('pipeline.settings')
    .leftJoin('pipeline.quota_ledger', (join) => join.on('day', '=', quotaDay(now).day).on('bucket', '=', bucket))
    .select(['daily_quota', 'units', 'closed_until'])
    .executeTakeFirstOrThrow();
  const budget = bucket === 'shared' ? row.daily_quota : BUDGETS[bucket];
  const spent = row.units ?? 0;
  const closed_until = row.closed_until && row.closed_until > now ? row.closed_until : null;
  return { bucket, budget, spent, left: Math.max(0, budget - spent), closed_until };
}

export const balances = (db: Db, now: Date): Promise<Balance[]> =>
  Promise.all(BUCKETS.map((bucket) => balanceOf(db, bucket, now)));
