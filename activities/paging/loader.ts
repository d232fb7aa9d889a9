import type { Resource } from '../../resources/index.ts';
import type { Db } from '../../warehouse/database.ts';
import { readBriefing } from '../../warehouse/pipeline/briefing.ts';
import type { RegisteredChannel } from '../../warehouse/pipeline/channels.ts';
import { type Cursor, dropCursors } from '../../warehouse/pipeline/cursors.ts';
import { LeaseLost, takeLease } from '../../warehouse/pipeline/lease.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { noteFailure, noteRecovery, type ResourceState, settleResource } from '../../warehouse/pipeline/resources.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import { hasRemedy, QuotaSpent } from '../../youtube/errors.ts';
import { TooSoon } from '../../youtube/pace.ts';
import { type Attempt, resourceFailure } from '../attempt.ts';
import type { Context } from '../context.ts';
import { isGranted } from './grant.ts';
import { TimeUp } from './page-loop.ts';
import type { Reader } from './reader.ts';
import { type Part, TimeBox } from './time-box.ts';

const GIVE_WAY_MS = 3000;
const USAGE_EVERY_MS = 1000;

/** A request as a resource sees it. */
export interface Asked extends SyncRequest {
  db: Db;
  channelId: string;
  channel: RegisteredChannel;
  /** How far the resource has been read before. */
  state: ResourceState;
  /** Everything is to be read again. */
  rereads: boolean;
  now: Date;
}

/** All that a resource has to say: how a request for it begins, and the body of its activity. */
export interface Loader {
  /** Why the resource is skipped for this channel, if its settings leave it out. */
  whyOff?(channel: RegisteredChannel): string | undefined;
  /** The first cursors. work-under-way.ts decides what becomes of any that are stored. */
  begin(asked: Asked): Cursor[] | Promise<Cursor[]>;
  load(box: TimeBox): Promise<void>;
}

/** A resource that has nothing to do but read one cursor. */
export const loaderOf = <State>(reader: Reader<State>, stateFor: (asked: Asked) => State): Loader => ({
  begin: (asked) => [reader.cursor(TIER.fresh, stateFor(asked))],
  load: (box) => box.read(reader).then(() => box.finish()),
});

/** What a time box tells its workflow. It holds no rows, text or secrets, because Temporal keeps it. */
export interface LoadResult extends Outcome {
  /** Nothing more of the resource is due. */
  isFinished: boolean;
  pages: number;
  rows: number;
  /** The listings and look-ups that are known to remain, and those that wait for spare quota. */
  left: number;
  toSweep: number;
}

export interface Outcome {
  outcome: 'done' | 'more' | 'outOfQuota';
  /** When there may be quota again. */
  resumeAt?: string;
  /** How long to wait before there is more to do. */
  pauseMs?: number;
}

async function outcomeOf(box: TimeBox, loader: Loader): Promise<Outcome> {
  const usageTimer = setInterval(() => box.wallet.recordUsage().catch(() => {}), USAGE_EVERY_MS);
  try {
    if (await isGranted(box)) await loader.load(box);
    return { outcome: 'done' };
  } catch (error) {
    if (error instanceof TimeUp || error instanceof LeaseLost || box.attempt.signal.aborted) return { outcome: 'more' };
    if (error instanceof TooSoon) {
      box.context.sayWaiting(`${error.message} The work goes on as it allows.`);
      return { outcome: 'more', pauseMs: error.waitMs };
    }
    // Nothing waits for the sweep: the next sync takes it up.
    if (box.part === 'sweep' && (error instanceof QuotaSpent || hasRemedy(error, 'retry'))) return { outcome: 'done' };
    if (error instanceof QuotaSpent) return { outcome: 'outOfQuota', resumeAt: error.resumeAt.toISOString() };
    if (box.attempt.isFinal(error))
      await noteFailure(box.db, box.channelId, resourceFailure(box.channel.resource, error), box.context.now());
    throw error;
  } finally {
    clearInterval(usageTimer);
    await box.wallet.close();
  }
}

/** Takes the resource's lease, and works on it for one time box. */
export async function runLoader(
  context: Context,
  resource: Resource,
  loader: Loader,
  channelId: string,
  part: Part,
  attempt: Attempt,
): Promise<LoadResult> {
  const { db } = context.warehouse;
  const channel = await takeLease(db, channelId, resource);
  const isLeftOut = channel?.skipped.includes(resource);
  // Another resource may have opened them, as held comments do for those that were approved.
  if (isLeftOut) await dropCursors(db, channelId, { resource });
  if (!channel || isLeftOut) return { outcome: 'done', isFinished: true, pages: 0, rows: 0, left: 0, toSweep: 0 };
  const lease = { ...channel, resource };
  const briefing = await readBriefing(db, lease, context.now());
  const box = new TimeBox(context, attempt, lease, part, briefing);
  const outcome =
    briefing.allowance > 0 ? await outcomeOf(box, loader) : { outcome: 'more' as const, pauseMs: GIVE_WAY_MS };
  const { isFinished } = box;
  const { pages, rows } = attempt.tally;
  if (outcome.outcome === 'outOfQuota' && pages > 0) await noteRecovery(db, lease);
  const remaining = await settleResource(db, lease, isFinished ? briefing.startedAt : null);
  return { ...outcome, isFinished, pages, rows, ...remaining };
}
