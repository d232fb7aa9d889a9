import { declarationOf, RESOURCES, type Resource } from '../resources/index.ts';
import type { Db } from '../warehouse/database.ts';
import type { RegisteredChannel } from '../warehouse/pipeline/channels.ts';
import { type Cursor, dropCursors, mainAndBegunCursors, openCursors } from '../warehouse/pipeline/cursors.ts';
import { claimRefused, fillGrantGaps, OWNER_GAP, recordGap, TOKEN_MISSING } from '../warehouse/pipeline/gaps.ts';
import { clearNotices, noteResource, type ResourceState, readResources } from '../warehouse/pipeline/resources.ts';
import { leftOutOf, skippedAt } from '../warehouse/pipeline/skips.ts';
import type { SyncRequest } from '../warehouse/pipeline/tables.ts';
import { loaderFor } from './activity-names.ts';
import { NO_OWNER } from './channels/owners.ts';
import type { Context } from './context.ts';
import { isRanged } from './paging/overlap.ts';
import { cursorsFor } from './work-under-way.ts';

/** For a channel that is known in part. Its videos are read by the look-out, with those of other channels. */
const SYNCED_IN_PART: Resource[] = ['channel', 'comments'];

/** To drop a token that no longer works is a choice. One that worked and is gone may only be missing from this environment. */
async function noteUnowned(
  db: Db,
  { channel_id, grant_ended_at }: RegisteredChannel,
  states: ResourceState[],
  now: Date,
) {
  const wasBeingRead = states.some(({ synced_at, skip_reason }) => synced_at && !skip_reason);
  if (grant_ended_at || !wasBeingRead) return fillGrantGaps(db, channel_id, now, TOKEN_MISSING);
  const detail = `Earlier syncs had YOUTUBE_REFRESH_TOKEN for this channel, and the latest did not. ${NO_OWNER}`;
  return recordGap(db, channel_id, { resource: 'channel', subject: OWNER_GAP, reason: TOKEN_MISSING, detail }, now);
}

/** Opens the first cursors of a request, and returns the resources that it concerns. */
export async function beginRequest(
  context: Context,
  db: Db,
  channel: RegisteredChannel,
  { only, ...request }: SyncRequest,
  isRunning: boolean,
) {
  const { channel_id: channelId } = channel;
  const now = context.now();
  const rereads = request.kind === 'backfill';
  const states = await readResources(db, channelId);
  const underWay = { cursors: await mainAndBegunCursors(db, channelId), isRunning };
  if (request.kind !== 'poll') await context.owners.noteTokenInUse(db);
  if (!channel.is_partial) await context.owners.lendNetworkGrant(db, channelId);
  const mayOwn = await context.owners.mayOwn(db, channelId);
  const takesRange = (resource: Resource) => isRanged(request) && declarationOf(resource).takesRange;
  const asked = only ?? (isRanged(request) ? RESOURCES.filter(takesRange) : RESOURCES);
  const isLeftOut = (resource: Resource) => channel.skipped.includes(resource);
  await noteResource(db, channelId, asked.filter(isLeftOut), skippedAt(now, leftOutOf(channelId)));
  const wanted = asked.filter((each) => !isLeftOut(each) && (!channel.is_partial || SYNCED_IN_PART.includes(each)));
  if (request.sweep) {
    // A loader queues its sweep when it finishes a resource that is due.
    const sweeping = { is_due: true, sweep_asked_at: now, is_sweep_overdue: request.sweep === 'overdue' };
    await noteResource(db, channelId, wanted, sweeping);
    return wanted;
  }
  const unowned = wanted.filter((resource) => declarationOf(resource).access !== 'public' && !mayOwn);
  await noteResource(db, channelId, unowned, skippedAt(now, NO_OWNER));
  if (unowned.length > 0)
    await noteUnowned(
      db,
      channel,
      states.filter(({ resource }) => unowned.includes(resource)),
      now,
    );

  const begun: Resource[] = [];
  const cursors: Cursor[] = [];
  for (const resource of wanted.filter((each) => !unowned.includes(each))) {
    const skip_reason = loaderFor(resource).whyOff?.(channel);
    if (skip_reason) {
      await noteResource(db, channelId, resource, skippedAt(now, skip_reason));
      await dropCursors(db, channelId, { resource });
    } else begun.push(resource);
  }
  // A poll or a range does not make a resource current.
  const whole = begun.filter((resource) => request.kind !== 'poll' && !takesRange(resource));
  await noteResource(db, channelId, whole, {
    started_at: now,
    skip_reason: null,
    is_due: true,
    is_sweep_overdue: false,
  });
  for (const resource of begun) {
    const state = states.find((each) => each.resource === resource) ?? {};
    const own = await cursorsFor(resource, { ...request, db, channelId, channel, state, rereads, now }, underWay);
    cursors.push(...own.filter((cursor) => !isLeftOut(cursor.resource)));
  }
  const refused = await claimRefused(db, channelId, whole, rereads || Boolean(request.retry), now);
  await openCursors(db, channelId, [...refused, ...cursors]);
  if (states.some(({ notice }) => notice)) await clearNotices(db, channelId, whole);
  return [...begun, ...cursors.map(({ resource }) => resource)];
}
