import type { Resource } from '../../resources/index.ts';
import type { Db } from '../../warehouse/database.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { countSpending, type Round, runningRound, updateRound } from '../../warehouse/pipeline/rounds.ts';
import { Wallet } from '../../warehouse/pipeline/wallet.ts';
import type { YouTube } from '../../youtube/client.ts';
import { hasRemedy, QuotaSpent } from '../../youtube/errors.ts';
import { type Attempt, resourceFailure } from '../attempt.ts';
import type { Context } from '../context.ts';
import type { Outcome } from '../paging/loader.ts';

/** What a step of the look-out has to hand. */
export interface Look {
  context: Context;
  db: Db;
  round: Round & { started_at: Date };
  youtube: YouTube;
}

/** Does one piece of a step's work, and commits it. False if there was none left. */
export type Step = (look: Look) => Promise<boolean>;

/** Repeats a step for one time box. Its calls are put down to `resource`, and to no channel. */
export async function runStep(
  context: Context,
  roundId: number,
  attempt: Attempt,
  step: Step,
  resource: Resource,
): Promise<Outcome> {
  const { db } = context.warehouse;
  const wallet = new Wallet(db, context.now, '', attempt.signal);
  const youtube = context.owners.youtube(undefined, wallet.payer(TIER.fresh, resource), attempt.signal);
  const endsAt = Date.now() + attempt.pacing.timeBoxMs;
  try {
    do {
      const round = await runningRound(db, roundId);
      if (!round || !(await step({ context, db, round, youtube }))) return { outcome: 'done' };
      attempt.pages += 1;
    } while (Date.now() < endsAt && !attempt.signal.aborted);
    return { outcome: 'more' };
  } catch (error) {
    if (attempt.signal.aborted) return { outcome: 'more' };
    if (error instanceof QuotaSpent) return { outcome: 'outOfQuota', resumeAt: error.resumeAt.toISOString() };
    if (!attempt.isFinal(error)) throw error;
    const failure = resourceFailure(resource, error);
    await updateRound(db, roundId, { error: failure.error, error_reason: failure.reason });
    // As in a sync, a refusal is a problem and no failure.
    if (hasRemedy(error, 'skip')) return { outcome: 'done' };
    throw error;
  } finally {
    await wallet.close();
    if (wallet.spent > 0) await countSpending(db, roundId, 'units', wallet.spent);
  }
}
