import type { Db } from '../database.ts';
import { lockChannel } from './lease.ts';
import { addRequests, resumeRun } from './runs.ts';
import type { SyncRequest } from './tables.ts';

/** Asks for a run of each channel, and returns the ids of the runs that will serve it. No run ends while a request waits. */
export async function openRuns(db: Db, channelIds: string[], request: SyncRequest, now: Date): Promise<string[]> {
  const runIds: string[] = [];
  for (const channelId of channelIds) {
    const runId = await db.transaction().execute(async (trx) => {
      const channel = await lockChannel(trx, channelId).select('is_tracked').executeTakeFirst();
      if (!channel?.is_tracked) return undefined;
      await addRequests(trx, [channelId], request);
      return resumeRun(trx, channelId, request, now);
    });
    if (runId) runIds.push(runId);
  }
  return runIds;
}
