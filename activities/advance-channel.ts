import type { Db } from '../warehouse/database.ts';
import { countTracked } from '../warehouse/pipeline/channels.ts';
import { pendingKinds } from '../warehouse/pipeline/cursors.ts';
import { ForgottenAuthors } from '../warehouse/pipeline/forgotten-authors.ts';
import { openGapSubjects } from '../warehouse/pipeline/gaps.ts';
import { balanceOf } from '../warehouse/pipeline/ledger.ts';
import { finishResources } from '../warehouse/pipeline/resources.ts';
import {
  countAwaitingTurn,
  dropRepeatedRequests,
  LeaseLost,
  resumeRun,
  takeLease,
  takeRequests,
  underLease,
  updateRun,
} from '../warehouse/pipeline/runs.ts';
import { Wallet } from '../warehouse/pipeline/wallet.ts';
import { YouTubeError } from '../youtube/errors.ts';
import type { Context, Progress } from './context.ts';
import { failRun } from './fail-run.ts';
import { openSync } from './open-sync.ts';
import { PageWriter } from './page-writer.ts';
import { Slice } from './slice.ts';

export interface AdvanceInput {
  channelId: string;
  /** YouTube has been failing for long enough: if it still is, the run fails. */
  isLastTry: boolean;
}

const SMALLEST_ALLOWANCE = 4;
const GIVE_WAY_MS = 3000;
const USAGE_EVERY_MS = 1000;

/**
 * An even share of what is left. A channel that needs more comes round again, behind the others, and gets nothing while
 * the rest is needed by channels that have had no turn.
 */
async function fairShare(db: Db, now: Date, isFirstTurn: boolean): Promise<number> {
  const { left } = await balanceOf(db, 'shared', now);
  if (!isFirstTurn && left > 0 && left <= SMALLEST_ALLOWANCE * (await countAwaitingTurn(db))) return 0;
  return Math.max(SMALLEST_ALLOWANCE, Math.ceil(left / Math.max(1, await countTracked(db))));
}

async function conclude(trx: Db, slice: Slice, { channelId, isLastTry }: AdvanceInput, now: Date): Promise<Progress> {
  await finishResources(trx, channelId);
  const request = await trx
    .selectFrom('pipeline.requests')
    .select('request_id')
    .where('channel_id', '=', channelId)
    .executeTakeFirst();
  if (slice.hasMore || request) return { outcome: 'more' };
  if (slice.resumeAt) {
    await updateRun(trx, channelId, { status: 'paused', resume_at: slice.resumeAt });
    return { outcome: 'waiting', waitMs: slice.resumeAt.getTime() - now.getTime() };
  }
  if (slice.trouble) {
    if (!isLastTry) return { outcome: 'troubled', waitMs: slice.trouble.retryAfterMs, pages: slice.pages };
    const error = `${slice.trouble.message} It kept failing through every retry. Nothing is lost: the next sync goes on from here.`;
    await updateRun(trx, channelId, { status: 'failed', finished_at: now, error });
    return { outcome: 'done' };
  }
  if ((await pendingKinds(trx, channelId)).size > 0) return { outcome: 'more' };
  await updateRun(trx, channelId, { status: 'done', finished_at: now });
  return { outcome: 'done' };
}

/** Takes up the channel's requests and works on its cursors for one slice. */
export async function advanceChannel(context: Context, input: AdvanceInput, signal: AbortSignal): Promise<Progress> {
  const { channelId } = input;
  const { db } = context.warehouse;
  const channel = await takeLease(db, channelId);
  if (!channel?.is_tracked) return { outcome: 'done' };
  const fenced = <Result>(work: (trx: Db) => Promise<Result>) => underLease(db, channelId, channel.lease, work);

  const wallet = new Wallet(db, context.now, channelId);
  const usageTimer = setInterval(() => wallet.recordUsage().catch(() => {}), USAGE_EVERY_MS);
  try {
    const served = await fenced(async (trx) => {
      const requests = await takeRequests(trx, channelId);
      for (const request of requests) await openSync(trx, channelId, request, context.now());
      return (await resumeRun(trx, channelId, requests[0], context.now())) ? requests : undefined;
    });
    if (!served) return { outcome: 'done' };
    const allowance = await fairShare(db, context.now(), served.length > 0);
    if (allowance === 0) return { outcome: 'waiting', waitMs: GIVE_WAY_MS };

    const writer = new PageWriter(
      context,
      channelId,
      channel.lease,
      await openGapSubjects(db, channelId),
      await ForgottenAuthors.load(db),
    );
    const slice = new Slice({
      context,
      channel,
      wallet,
      writer,
      signal,
      allowance,
    });
    await slice.run().finally(() => wallet.close());
    return await fenced(async (trx) => {
      // A request that came during a pause for quota may bring a new budget, so it gets a slice of its own.
      if (!slice.resumeAt) await dropRepeatedRequests(trx, channelId, served);
      return conclude(trx, slice, input, context.now());
    });
  } catch (error) {
    if (error instanceof LeaseLost) return { outcome: 'more' };
    if (!(error instanceof YouTubeError)) throw error;
    await failRun(context, channelId, error.message, error.reason !== 'responseTooLarge');
    return { outcome: 'done' };
  } finally {
    clearInterval(usageTimer);
  }
}
