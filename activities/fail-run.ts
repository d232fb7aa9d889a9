import { resumeRun, takeRequests, updateRun } from '../warehouse/pipeline/runs.ts';
import type { Context } from './context.ts';

/** Ends the channel's run with a reason. Its cursors stay, so the next sync goes on from them. */
export async function failRun(
  { warehouse, now }: Context,
  channelId: string,
  error: string,
  needsSetup = false,
): Promise<void> {
  await warehouse.db.transaction().execute(async (trx) => {
    const [request] = await takeRequests(trx, channelId);
    await resumeRun(trx, channelId, request, now());
    await updateRun(trx, channelId, { status: 'failed', finished_at: now(), error, needs_setup: needsSetup });
  });
}
