// The one rule for a request that meets work under way: whatever it asks for is read after it was made.

import { isDeepStrictEqual } from 'node:util';
import { declarationOf, type Resource } from '../resources/index.ts';
import { type Cursor, countCursors, dropCursors, keyOf, openCursors } from '../warehouse/pipeline/cursors.ts';
import { endLease } from '../warehouse/pipeline/lease.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import { noteResource } from '../warehouse/pipeline/resources.ts';
import type { Repeat } from '../warehouse/pipeline/tables.ts';
import { loaderFor } from './activity-names.ts';
import type { Asked } from './paging/loader.ts';
import { type Seen, unseen } from './paging/marking.ts';
import { isRanged, type Scan } from './paging/overlap.ts';

export interface WorkUnderWay {
  cursors: Cursor[];
  /** A pass is running, so a cursor may have a page in hand that is not committed yet. */
  isRunning: boolean;
}

const isAmong = (cursors: Cursor[], cursor: Cursor) => cursors.some((other) => keyOf(other) === keyOf(cursor));
const isHistory = ({ tier }: Pick<Cursor, 'tier'>) => tier === TIER.backfill;
const stateOf = ({ state }: Cursor) => state as Partial<Scan & Seen & Record<'rereads' | 'isFirstLoad', boolean>>;

/** A sync wants the newest items, and a listing that has begun is past them. */
function mustSyncWait(wanted: Cursor[], { cursors, isRunning }: WorkUnderWay): boolean {
  return wanted.some((own) => {
    const stored = isHistory(own) ? undefined : cursors.find((cursor) => keyOf(cursor) === keyOf(own));
    const state: unknown = JSON.parse(JSON.stringify(own.state));
    return stored && (isRunning || stored.paging || !isDeepStrictEqual(stored.state, state));
  });
}

/** Clears the way for a backfill. If history that is being read must go on instead, returns what is to be repeated after it. */
async function makeWay(resource: Resource, asked: Asked, wanted: Cursor[], all: Cursor[]): Promise<Repeat | undefined> {
  const { db, channelId, state } = asked;
  const isWhole = !isRanged(asked);
  if (isWhole) await dropCursors(db, channelId, { resource, tier: TIER.sweep });
  const cursors = all.filter((each) => each.resource === resource && !(isWhole && each.tier === TIER.sweep));
  const listing = cursors.find((stored) => isAmong(wanted.filter(isHistory), stored));
  const counts = await countCursors(db, channelId);
  const hasHistoryLeft = counts.some((each) => each.resource === resource && isHistory(each));
  if (isWhole && hasHistoryLeft) await noteResource(db, channelId, resource, { asked_again_at: asked.now });
  if (listing?.paging) {
    const { rereads, isFirstLoad, reached } = stateOf(listing);
    if (rereads || isFirstLoad) return reached ? { stopAt: reached, leastPages: listing.paging.pages } : {};
    if (!state.synced_at) return {};
  }
  // The listing has ended, and replies or items are left. To begin again loses nothing, but daily it would never end.
  if (!listing && isWhole && hasHistoryLeft && state.asked_again_at) return {};

  const begun = cursors.filter((each) => each.subject && each.paging && 'seen' in stateOf(each));
  const restarted = begun.map((each) => ({ ...each, paging: null, state: unseen(stateOf(each)) }));
  for (const { kind, subject } of [...wanted, ...begun]) await dropCursors(db, channelId, { kind, subject: [subject] });
  await openCursors(db, channelId, restarted);
  return undefined;
}

/** A repeat is paid from spare quota. A listing that stops early gets its own subject, so that it is not taken for a whole one. */
function repeating(cursor: Cursor, repeat: Repeat): Cursor {
  const stops = repeat.stopAt && 'stopAt' in stateOf(cursor);
  const part = stops && { subject: `${cursor.subject}..again`, state: { ...stateOf(cursor), ...repeat } };
  return { ...cursor, ...part, tier: TIER.sweep };
}

/** The cursors to open now for a request. If it must wait for work under way, it is also stored, to be begun again. */
export async function cursorsFor(resource: Resource, asked: Asked, underWay: WorkUnderWay): Promise<Cursor[]> {
  const { db, channelId, state, rereads, kind, since, until, isCounted, repeat: owed } = asked;
  const { whenAskedAgain } = declarationOf(resource);
  const restarts = whenAskedAgain === 'restart' || (rereads && whenAskedAgain === 'restartForBackfill');
  // An attempt that is running would store its cursors again.
  if (rereads) await endLease(db, channelId, resource);
  if (restarts) await dropCursors(db, channelId, { resource });
  const begun = await loaderFor(resource).begin(asked);
  const wanted = owed ? begun.filter(isHistory).map((cursor) => repeating(cursor, owed)) : begun;
  const cursors = restarts ? [] : underWay.cursors;
  const repeat = rereads ? await makeWay(resource, asked, wanted, cursors) : undefined;
  const waits = rereads ? repeat : mustSyncWait(wanted, { ...underWay, cursors });

  const others = state.waiting?.filter((each) => each.kind !== kind || each.since !== since || each.until !== until);
  const waiting = [...(others ?? []), ...(waits ? [{ kind, since, until, isCounted, repeat }] : [])];
  if (waits || state.waiting) await noteResource(db, channelId, resource, { waiting: waiting[0] ? waiting : null });
  const notice = `The history of ${resource} was being read already, and went on from its place. What was read before is read again as spare quota allows.`;
  if (owed) await noteResource(db, channelId, resource, { notice });
  if (!repeat) return wanted;
  // The backfill waits, but a sync reads what is new meanwhile.
  const asSync: Asked = { ...asked, kind: 'sync', rereads: false, repeat: undefined, state: { ...state, waiting } };
  return isRanged(asked) ? [] : cursorsFor(resource, asSync, underWay);
}
