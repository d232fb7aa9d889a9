// Resources that a channel's settings leave out.

import type { Resource } from '../../resources/index.ts';
import type { Db } from '../database.ts';
import { updateFor } from '../queries.ts';
import { dropCursors } from './cursors.ts';
import { endLease, lockChannel } from './lease.ts';
import { NO_FAILURE, noteResource } from './resources.ts';

const LEFT_OUT = 'Left out by';
export const leftOutOf = (channelId: string): string =>
  `${LEFT_OUT} --skip. \`tubewell channels set ${channelId} --skip none\` brings it back.`;
export const isLeftOutReason = (reason: string | null): boolean => reason?.startsWith(LEFT_OUT) ?? false;
export const ONLY_FOLLOWED = 'Only single videos of this channel are followed.';

/** The state of a resource that is not to be read. */
export const skippedAt = (now: Date, skip_reason: string) => ({
  ...NO_FAILURE,
  skip_reason,
  started_at: now,
  skipped_at: now,
  is_due: false,
  waiting: null,
  notice: null,
  next_poll_at: null,
});

/** Stops all work on these resources, and closes their gaps. One that tells of lost data stays. */
export async function leaveOut(trx: Db, channelId: string, resources: Resource[], reason: string, now: Date) {
  await noteResource(trx, channelId, resources, skippedAt(now, reason));
  for (const resource of resources) {
    await endLease(trx, channelId, resource);
    await dropCursors(trx, channelId, { resource });
  }
  const gaps = updateFor(trx, 'pipeline.gaps', channelId, { resource: resources, filled_at: null, missed_from: null });
  await gaps.set({ filled_at: now }).execute();
}

/** It holds at once, even for a run under way. A resource that is wanted again is read by the next sync. */
export const setSkipped = (db: Db, channelId: string, skipped: Resource[], now: Date) =>
  db.transaction().execute(async (trx) => {
    if (!(await lockChannel(trx, channelId).executeTakeFirst())) return;
    await updateFor(trx, 'pipeline.channels', channelId).set({ skipped }).execute();
    await leaveOut(trx, channelId, skipped, leftOutOf(channelId), now);
  });
