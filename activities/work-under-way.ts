// The one rule for a request that meets work under way: whatever it asks for is read after it was made.

import { isDeepStrictEqual } from 'node:util';
import { declarationOf, type Resource } from '../resources/index.ts';
import { type Cursor, dropCursors, keyOf } from '../warehouse/pipeline/cursors.ts';
import { endLease } from '../warehouse/pipeline/lease.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import { noteResource } from '../warehouse/pipeline/resources.ts';
import { loaderFor } from './activity-names.ts';
import type { Asked } from './paging/loader.ts';
import { isRanged } from './paging/overlap.ts';

export interface WorkUnderWay {
  cursors: Cursor[];
  /** A pass is running, so a cursor may have a page in hand that is not committed yet. */
  isRunning: boolean;
}

const isAmong = (cursors: Cursor[], cursor: Cursor) => cursors.some((other) => keyOf(other) === keyOf(cursor));
const isHistory = ({ tier }: Cursor) => tier === TIER.backfill;

/** A sync wants the newest items, which a listing has passed once it has begun. History just goes on from its place. */
function obstaclesToSync(wanted: Cursor[], { cursors, isRunning }: WorkUnderWay): Cursor[] {
  return cursors.filter((stored) => {
    const own = wanted.find((cursor) => keyOf(cursor) === keyOf(stored) && !isHistory(cursor));
    return (
      own && (isRunning || stored.paging || !isDeepStrictEqual(stored.state, JSON.parse(JSON.stringify(own.state))))
    );
  });
}

/** Drops the cursors that a backfill replaces at no loss: the sweep's, and its own that have not begun. Returns the begun. */
async function obstaclesToBackfill(resource: Resource, asked: Asked, wanted: Cursor[], { cursors }: WorkUnderWay) {
  const { db, channelId } = asked;
  const begun = cursors.filter((stored) => stored.resource === resource && stored.paging && stored.tier !== TIER.sweep);
  if (!isRanged(asked)) await dropCursors(db, channelId, { resource, tier: TIER.sweep });
  for (const { kind, subject } of wanted.filter((cursor) => !isAmong(begun, cursor)))
    await dropCursors(db, channelId, { kind, subject: [subject] });
  // A range has a listing of its own, so it can go on beside the listings of the whole channel.
  return begun.filter(({ subject }) => subject || !isRanged(asked));
}

/** The cursors to open now for a request. If work under way is an obstacle, the request also waits to be begun again. */
export async function cursorsFor(resource: Resource, asked: Asked, underWay: WorkUnderWay): Promise<Cursor[]> {
  const { db, channelId, state, rereads, kind, since, until } = asked;
  const { whenAskedAgain } = declarationOf(resource);
  const restarts = whenAskedAgain === 'restart' || (rereads && whenAskedAgain === 'restartForBackfill');
  // An attempt that is running would store its cursors again.
  if (rereads) await endLease(db, channelId, resource);
  if (restarts) await dropCursors(db, channelId, { resource });
  const wanted = await loaderFor(resource).begin(asked);
  const left = restarts ? { ...underWay, cursors: [] } : underWay;
  const obstacles = rereads ? await obstaclesToBackfill(resource, asked, wanted, left) : obstaclesToSync(wanted, left);

  // A run does not wait for history to be read twice. If it did, a backfill of three days that is asked for daily would never end.
  const isRepeat = obstacles.some((stored) => isAmong(wanted.filter(isHistory), stored));
  const others =
    state.waiting?.filter((each) => each.kind !== kind || each.since !== since || each.until !== until) ?? [];
  const waiting = obstacles.length > 0 ? [...others, { kind, since, until, isRepeat }] : others;
  if (waiting.length > 0 || state.waiting)
    await noteResource(db, channelId, resource, { waiting: waiting.length > 0 ? waiting : null });

  if (rereads && obstacles.length > 0) {
    // What is new need not wait with it.
    const asSync: Asked = { ...asked, kind: 'sync', rereads: false, isRepeat: false, state: { ...state, waiting } };
    return isRanged(asked) ? [] : cursorsFor(resource, asSync, underWay);
  }
  if (!asked.isRepeat) return wanted;
  const notice = `The history of ${resource} was being read already, and went on from its place. Its earlier pages are read again as spare quota allows.`;
  await noteResource(db, channelId, resource, { notice });
  return wanted.filter(isHistory).map((cursor) => ({ ...cursor, tier: TIER.sweep }));
}
