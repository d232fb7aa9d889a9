import { SWEEP_AFTER } from '../../common/policies.ts';
import { plus } from '../../common/time.ts';
import type { Db } from '../../warehouse/database.ts';
import type { Briefing } from '../../warehouse/pipeline/briefing.ts';
import type { RegisteredChannel } from '../../warehouse/pipeline/channels.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import type { Lease } from '../../warehouse/pipeline/lease.ts';
import { TIER, type Tier } from '../../warehouse/pipeline/ledger.ts';
import { Wallet } from '../../warehouse/pipeline/wallet.ts';
import type { MethodName } from '../../youtube/methods.ts';
import type { Owner } from '../../youtube/owner.ts';
import type { Attempt } from '../attempt.ts';
import type { Context } from '../context.ts';
import { PageLoop } from './page-loop.ts';
import { PageWriter } from './page-writer.ts';
import type { PageResult, Reader, Reading } from './reader.ts';

/** How much of a resource is meant: only what is new, its backfill too, all that a sync needs, or the sweep. */
export type Part = 'new' | 'history' | 'all' | 'sweep';

const NEEDED = [TIER.fresh, TIER.backfill];
const TIERS: Record<Part, Tier[]> = { new: [TIER.fresh], all: NEEDED, history: NEEDED, sweep: [TIER.sweep] };

/** One stretch of a resource's load, under one lease. It ends when its time or its share of the quota does. */
export class TimeBox {
  readonly db: Db;
  readonly channelId: string;
  readonly tiers: Tier[];
  readonly wallet: Wallet;
  readonly writer: PageWriter;
  isFinished = false;
  readonly #endsAt: number;
  readonly #ownGrant: () => Promise<Owner | undefined>;

  constructor(
    readonly context: Context,
    readonly attempt: Attempt,
    readonly channel: RegisteredChannel & Lease,
    readonly part: Part,
    readonly briefing: Briefing,
  ) {
    this.db = context.warehouse.db;
    this.channelId = channel.channel_id;
    this.tiers = channel.cancelled_at ? TIERS.new : TIERS[part];
    this.wallet = new Wallet(this.db, context.now, this.channelId, attempt.signal);
    this.writer = new PageWriter(context, channel, attempt, briefing);
    this.#ownGrant = context.owners.working(this.channelId, this.wallet.payer(TIER.fresh, 'channel'));
    this.#endsAt = Date.now() + attempt.pacing.timeBoxMs;
  }

  /** Reads these readers' cursors to the end. If it cannot it throws, and the next time box goes on from them. */
  read = (...readers: Reader[]): Promise<void> => new PageLoop(this, readers).run();

  commit = (result: PageResult): Promise<void> => this.writer.write({ result });

  /** Says that nothing more of the resource is due, after a last commit if there is something to write. */
  async finish(result?: PageResult): Promise<void> {
    if (result) await this.commit(result);
    this.isFinished = true;
  }

  /** What was last read before this is due for the sweep. */
  get staleBefore(): Date {
    return plus(this.context.now(), -SWEEP_AFTER);
  }

  hasTime(): boolean {
    return !this.attempt.signal.aborted && (this.attempt.pages === 0 || Date.now() < this.#endsAt);
  }

  canAfford(callsInFlight: number): boolean {
    return this.wallet.spent + callsInFlight < this.briefing.allowance;
  }

  seesPrivate(method: MethodName): Promise<boolean> {
    return this.readingFor({ tier: TIER.fresh, resource: this.channel.resource }).youtube.seesPrivate(method);
  }

  readingFor({ tier, resource }: Pick<Cursor, 'tier' | 'resource'>): Reading {
    const { context, db, channelId, wallet, attempt } = this;
    const paidAs = tier === TIER.sweep && this.briefing.isSweepOverdue ? TIER.backfill : tier;
    const youtube = context.owners.youtube(channelId, wallet.payer(paidAs, resource), attempt.signal, this.#ownGrant);
    return { context, db, channelId, youtube };
  }
}
