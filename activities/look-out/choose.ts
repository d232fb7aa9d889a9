// Turns what a round has read into requests for the channels' own workflows.

import { groupBy, inGroupsOf } from '../../common/lists.ts';
import { LOOK_OUT } from '../../common/policies.ts';
import { plus } from '../../common/time.ts';
import type { Db } from '../../warehouse/database.ts';
import { openCursors } from '../../warehouse/pipeline/cursors.ts';
import { lockChannels } from '../../warehouse/pipeline/lease.ts';
import { balanceOf, RESERVE } from '../../warehouse/pipeline/ledger.ts';
import { channelsToJudge, updateRoundChannels } from '../../warehouse/pipeline/round-channels.ts';
import { addRequests, requestingChannels } from '../../warehouse/pipeline/runs.ts';
import { dueSweeps, noteUnchanged, type Signs, signsOf } from '../../warehouse/pipeline/signs.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import { QuotaSpent, YouTubeError } from '../../youtube/errors.ts';
import { fractionOfDayLeft } from '../../youtube/quota-day.ts';
import { lookUpSuspects } from '../load-videos/lookups.ts';
import type { Look, Step } from './look.ts';
import { requestFor, unchangedOf } from './rules.ts';

/** Their syncs cannot commit while they are judged. */
const CHANNELS_AT_ONCE = 250;
/** About what a small channel's sync or sweep costs. */
const UNITS_A_RUN = 4;

interface Choice {
  channel_id: string;
  request: SyncRequest | undefined;
}

async function addAll(db: Db, choices: Choice[]): Promise<void> {
  for (const alike of groupBy(choices, ({ request }) => JSON.stringify(request)).values())
    if (alike[0]?.request)
      await addRequests(
        db,
        alike.map(({ channel_id }) => channel_id),
        alike[0].request,
      );
}

/** The channel of the environment's grant. If Google will not say, any one channel is synced as the owner's, which makes that a problem. */
async function tokenChannel(
  { context, db, youtube }: Look,
  anyChannel: string | undefined,
): Promise<string | undefined> {
  await context.owners.noteTokenInUse(db);
  return context.owners
    .environmentChannel(youtube.payer)
    .catch((error) =>
      error instanceof YouTubeError || error instanceof QuotaSpent ? anyChannel : Promise.reject(error),
    );
}

async function judge(trx: Db, { context, round }: Look, all: Signs[], tokenHolder: string | undefined): Promise<void> {
  const { round_id, started_at } = round;
  const idsOf = (some: Signs[]) => some.map(({ channel_id }) => channel_id);
  const choices = all.map((signs) => ({
    ...signs,
    request: requestFor(signs, signs.channel_id === tokenHolder, context.now()),
  }));
  for (const { channel_id: channelId, suspects, request } of choices)
    if (suspects.length > 0 && request?.only?.includes('videos'))
      await openCursors(trx, channelId, await lookUpSuspects({ suspects }, { context, db: trx, channelId }));
  await addAll(trx, choices);

  const unchanged = choices.flatMap((signs) =>
    unchangedOf(signs, signs.request).map((resource) => ({ ...signs, resource })),
  );
  for (const [resource, alike] of groupBy(unchanged, ({ resource }) => resource))
    await noteUnchanged(trx, idsOf(alike), resource, started_at);
  const done = all.filter(({ has_calls_left }) => !has_calls_left);
  await updateRoundChannels(trx, round_id, idsOf(all.filter(({ suspects }) => suspects.length > 0)), { suspects: [] });
  await updateRoundChannels(trx, round_id, idsOf(done), { is_done: true });
}

/** Asks for a sync of what has moved or is due, and notes the rest as current. */
export const chooseSyncs: Step = async (look) => {
  const { context, db, round } = look;
  const channelIds = await channelsToJudge(db, round);
  const tokenHolder = await tokenChannel(look, channelIds[0]);
  for (const some of inGroupsOf(CHANNELS_AT_ONCE, channelIds))
    await db.transaction().execute(async (trx) => {
      const signs = await signsOf(trx, round.round_id, await lockChannels(trx, some), context.now());
      await judge(trx, look, signs, tokenHolder);
    });
  return false;
};

/** Asks for as many sweeps as the spare quota will pay for once those syncs have run. One that is overdue may take a backfill's share. */
export const chooseSweeps: Step = async ({ context, db, round }) => {
  const now = context.now();
  const { budget, left } = await balanceOf(db, 'shared', now);
  const unclaimed = left - UNITS_A_RUN * (await requestingChannels(db)).length;
  const roomBeyond = (reserve: number) => (unclaimed - budget * reserve * fractionOfDayLeft(now)) / UNITS_A_RUN;
  const choices = (await dueSweeps(db, round.round_id, now)).map(
    ({ channel_id, resources, read_at }, place): Choice => {
      const isOverdue = read_at < plus(now, -LOOK_OUT.sweepOverdueAfter);
      const request: SyncRequest = { kind: 'poll', only: resources, sweep: isOverdue ? 'overdue' : 'due' };
      return {
        channel_id,
        request: place < roomBeyond(isOverdue ? RESERVE.backfill : RESERVE.sweep) ? request : undefined,
      };
    },
  );
  await addAll(db, choices);
  return false;
};
