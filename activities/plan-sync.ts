import { isDeepStrictEqual } from 'node:util';
import { OWNER_RESOURCES, RESOURCES, type Resource } from '../common/resources.ts';
import { plus, SECOND } from '../common/time.ts';
import type { Db } from '../warehouse/database.ts';
import type { RegisteredChannel } from '../warehouse/pipeline/channels.ts';
import { type Cursor, countCursors, dropCursors, openCursors } from '../warehouse/pipeline/cursors.ts';
import { claimRefused, fillGaps, openGapSubjects } from '../warehouse/pipeline/gaps.ts';
import { lockChannel } from '../warehouse/pipeline/lease.ts';
import { TIER, type Tier } from '../warehouse/pipeline/ledger.ts';
import { noteResource, readResources } from '../warehouse/pipeline/resources.ts';
import { resumeRun, takeRequests } from '../warehouse/pipeline/runs.ts';
import type { SyncRequest } from '../warehouse/pipeline/tables.ts';
import { NO_OWNER } from './channels/owners.ts';
import type { Context } from './context.ts';
import { loadAnalytics } from './load-analytics/index.ts';
import { loadBroadcasts } from './load-broadcasts.ts';
import { loadCaptions } from './load-captions.ts';
import { loadChannel } from './load-channel.ts';
import { loadComments } from './load-comments/index.ts';
import { loadHeldComments } from './load-held-comments.ts';
import { loadMembers } from './load-members/index.ts';
import { loadPlaylists } from './load-playlists.ts';
import { loadReports } from './load-reports/index.ts';
import { loadSections } from './load-sections.ts';
import { loadStreams } from './load-streams.ts';
import { loadSuperChats } from './load-super-chats.ts';
import { loadVideos } from './load-videos/index.ts';
import { grantGaps } from './paging/grant.ts';
import { isRanged } from './paging/overlap.ts';

export const LOADERS = {
  loadSuperChats,
  loadChannel,
  loadSections,
  loadPlaylists,
  loadMembers,
  loadBroadcasts,
  loadStreams,
  loadReports,
  loadVideos,
  loadCaptions,
  loadComments,
  loadHeldComments,
  loadAnalytics,
};

export const CAPTIONS_OFF = 'Off, since it costs 50 units a video: run `tubewell channels set --captions tracks`.';

export interface Plan {
  /** Every resource that has work to do. */
  due: Resource[];
  /** Those that the latest requests asked for. */
  requested: Resource[];
  /** Those that have something new to read, and those that have history. */
  fresh: Resource[];
  backfilling: Resource[];
}

/** Opens the first cursors of a request, and returns the resources that it concerns. */
async function beginRequest(context: Context, trx: Db, channel: RegisteredChannel, request: SyncRequest) {
  const { channel_id: channelId } = channel;
  const now = context.now();
  const states = await readResources(trx, channelId);
  const mayOwn = await context.owners.mayOwn(trx, channelId);
  const isOwners = (resource: Resource) => OWNER_RESOURCES.some((owned) => owned === resource);
  // A range is a span of videos and comments; nothing else has a place in it.
  const wanted = request.only ?? (isRanged(request) ? (['videos', 'comments'] as const) : RESOURCES);
  const unowned = wanted.filter((resource) => isOwners(resource) && !mayOwn);
  const turnedOff = wanted.filter((resource) => resource === 'captions' && mayOwn && channel.captions === 'off');
  const begun = wanted.filter((resource) => !unowned.includes(resource) && !turnedOff.includes(resource));

  const cursors: Cursor[] = [];
  for (const { resource, begin } of Object.values(LOADERS).filter((loader) => begun.includes(loader.resource))) {
    const state = states.find((each) => each.resource === resource) ?? {};
    cursors.push(...(await begin({ ...request, db: trx, channel, state, rereads: request.kind === 'backfill', now })));
  }
  // A poll or a range does not make a resource current.
  const whole = begun.filter((resource) => request.kind !== 'poll' && (isOwners(resource) || !isRanged(request)));
  const refused = await claimRefused(trx, channelId, whole, request.kind === 'backfill', now);
  await openCursors(trx, channelId, [...refused, ...cursors]);

  const skipped = { started_at: now, next_poll_at: null, notice: null, is_due: false };
  await noteResource(trx, channelId, whole, {
    started_at: now,
    skip_reason: null,
    notice: null,
    error: null,
    is_due: true,
  });
  await noteResource(trx, channelId, unowned, { ...skipped, skip_reason: NO_OWNER });
  await noteResource(trx, channelId, turnedOff, { ...skipped, skip_reason: CAPTIONS_OFF });
  if (turnedOff.length > 0) await dropCursors(trx, channelId, { resource: 'captions' });
  if (unowned.length > 0) await fillGaps(trx, channelId, grantGaps(await openGapSubjects(trx, channelId)), now);
  return [...begun, ...cursors.map(({ resource }) => resource)];
}

/** The resources that have work which a run must wait for. */
export async function dueResources(db: Db, channelId: string): Promise<Omit<Plan, 'requested'>> {
  const cursors = await countCursors(db, channelId);
  const at = (tier: Tier) => cursors.filter((each) => each.tier === tier).map(({ resource }) => resource);
  const marked = (await readResources(db, channelId)).filter(({ is_due }) => is_due).map(({ resource }) => resource);
  const due = [...new Set([...marked, ...at(TIER.fresh), ...at(TIER.backfill)])];
  return { due, fresh: at(TIER.fresh), backfilling: at(TIER.backfill) };
}

/** A request that repeats one which the same run began this lately is served by it. */
const REPEAT_WITHIN = 30 * SECOND;

/** Takes up a channel's requests, and says what is due. The plan is undefined if the channel has no run. */
export function createPlanner(context: Context) {
  // Only in memory, so that after a crash or Ctrl-C a repeat is served in full.
  const latest = new Map<string, { runId: string; until: Date; requests: SyncRequest[] }>();

  return (channelId: string, isJoining: boolean): Promise<Plan | undefined> =>
    context.warehouse.db.transaction().execute(async (trx) => {
      const channel = await lockChannel(trx, channelId).selectAll().executeTakeFirst();
      if (!channel?.is_tracked) return undefined;
      const taken = await takeRequests(trx, channelId);
      const runId = await resumeRun(trx, channelId, taken[0], context.now());
      if (!runId) return undefined;
      const last = latest.get(channelId);
      const served = isJoining && last?.runId === runId && context.now() < last.until ? last.requests : [];
      const requests = taken.filter((request) => !served.some((other) => isDeepStrictEqual(request, other)));
      const requested: Resource[] = [];
      for (const request of requests) requested.push(...(await beginRequest(context, trx, channel, request)));
      if (requests.length > 0) latest.set(channelId, { runId, until: plus(context.now(), REPEAT_WITHIN), requests });
      return { ...(await dueResources(trx, channelId)), requested: [...new Set(requested)] };
    });
}
