import { isDeepStrictEqual } from 'node:util';
import { plus, SECOND } from '../common/time.ts';
import type { Resource } from '../resources/index.ts';
import type { Db } from '../warehouse/database.ts';
import { updateChannels } from '../warehouse/pipeline/channels.ts';
import { countCursors } from '../warehouse/pipeline/cursors.ts';
import { lockChannel } from '../warehouse/pipeline/lease.ts';
import { TIER, type Tier } from '../warehouse/pipeline/ledger.ts';
import { readResources, requestsDoneWaiting } from '../warehouse/pipeline/resources.ts';
import { hasOldRunOnSmallBudget, resumeRun, takeRequests } from '../warehouse/pipeline/runs.ts';
import type { SyncRequest } from '../warehouse/pipeline/tables.ts';
import { quotaDay } from '../youtube/quota-day.ts';
import { beginRequest } from './begin-request.ts';
import type { Context } from './context.ts';

export interface Plan {
  /** Every resource that has work to do. */
  due: Resource[];
  /** Those that the latest requests asked for. */
  requested: Resource[];
  /** Those that have something new to read, and those that have history. */
  fresh: Resource[];
  backfilling: Resource[];
}

/** The resources that have work which a run must wait for, and any `others`. */
export async function dueResources(db: Db, channelId: string, others: Resource[] = []) {
  const cursors = await countCursors(db, channelId);
  const at = (tier: Tier) => cursors.filter((each) => each.tier === tier).map(({ resource }) => resource);
  const states = await readResources(db, channelId);
  const marked = states.filter(({ is_due, waiting }) => is_due || waiting).map(({ resource }) => resource);
  const due = [...new Set([...marked, ...at(TIER.fresh), ...at(TIER.backfill), ...others])];
  return { due, fresh: at(TIER.fresh), backfilling: at(TIER.backfill) };
}

/** A request that repeats one which the same run began this lately is served by it. */
const REPEAT_WITHIN = 30 * SECOND;

/** Beginning a sync can take this many units, before it reads anything that is old. */
const OPENING_UNITS = 12;

const isPlainSync = ({ kind, only, retry }: SyncRequest) => kind === 'sync' && !only && !retry;

/** On so small a budget, beginning again each day would spend it all. A run from an earlier day is left to finish instead. */
const isRunStarved = (db: Db, channelId: string, now: Date) =>
  hasOldRunOnSmallBudget(db, channelId, quotaDay(now).startsAt, OPENING_UNITS);

/**
 * Begins a channel's requests, and says what is due. The plan is undefined if the channel has no run. `pass` is how many
 * passes are under way.
 */
export function createPlanner(context: Context) {
  // Only in memory, so that after a crash or Ctrl-C a repeat is served in full.
  const latest = new Map<string, { runId: string; until: Date; requests: SyncRequest[] }>();

  async function plan(trx: Db, channelId: string, pass: number) {
    const channel = await lockChannel(trx, channelId).selectAll().executeTakeFirst();
    if (!channel?.is_tracked) return undefined;
    const taken = await takeRequests(trx, channelId);
    const runId = await resumeRun(trx, channelId, taken[0], context.now());
    if (!runId) return undefined;
    const last = latest.get(channelId);
    const served = pass > 0 && last?.runId === runId && context.now() < last.until ? last.requests : [];
    const mustFinish = taken.some(isPlainSync) && (await isRunStarved(trx, channelId, context.now()));
    const requests = taken
      .filter((request) => !served.some((other) => isDeepStrictEqual(request, other)))
      .filter((request) => !(mustFinish && isPlainSync(request)));
    // Temporal may run this again after it has committed. The requests are then gone, so what they asked for is kept.
    const requested = new Set(channel.last_pass?.number === pass ? channel.last_pass.requested : []);
    // Polls go on after `cancel`, but only a sync or a backfill takes up the cancelled work.
    const cancelled_at = taken.some(({ kind }) => kind !== 'poll') ? null : channel.cancelled_at;
    const waited = cancelled_at ? [] : await requestsDoneWaiting(trx, channelId);
    for (const request of [...waited, ...requests])
      for (const resource of await beginRequest(context, trx, channel, request, pass > 0)) requested.add(resource);
    const last_pass = pass > 0 ? { number: pass, requested: [...requested] } : null;
    if (last_pass || channel.last_pass || cancelled_at !== channel.cancelled_at)
      await updateChannels(trx, [channelId], { last_pass, cancelled_at });
    const asked = [...requested];
    const work = cancelled_at ? { due: asked, fresh: [], backfilling: [] } : await dueResources(trx, channelId, asked);
    return { runId, requests, requested: asked, ...work };
  }

  return async (channelId: string, pass: number): Promise<Plan | undefined> => {
    const planned = await context.warehouse.db.transaction().execute((trx) => plan(trx, channelId, pass));
    if (!planned) return undefined;
    const { runId, requests, ...result } = planned;
    // Only after the commit, or a retry would take its own requests for repeats.
    if (requests.length > 0) latest.set(channelId, { runId, until: plus(context.now(), REPEAT_WITHIN), requests });
    return result;
  };
}
