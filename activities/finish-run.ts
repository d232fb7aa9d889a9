import type { Resource } from '../resources/index.ts';
import type { Db } from '../warehouse/database.ts';
import { lockChannel } from '../warehouse/pipeline/lease.ts';
import { readResources } from '../warehouse/pipeline/resources.ts';
import { hasRequests, resumeRun, takeRequests, updateRun } from '../warehouse/pipeline/runs.ts';
import type { FailureType } from './attempt.ts';
import type { Context } from './context.ts';
import type { Outcome } from './paging/loader.ts';
import { dueResources } from './plan-sync.ts';

export interface Failure {
  resource: Resource;
  type: FailureType;
  cause: string;
}

/** A sentence for each cause, with the resources that it stopped. Postgres has fuller words than Temporal was given. */
async function explain(db: Db, channelId: string, failures: Failure[]): Promise<string | null> {
  const states = await readResources(db, channelId);
  const stopped = new Map<string, Resource[]>();
  for (const { resource, cause } of failures) {
    const error =
      states.find((state) => state.resource === resource)?.error ?? `${cause}. Nothing is lost: run it again.`;
    stopped.set(error, [...(stopped.get(error) ?? []), resource]);
  }
  return [...stopped].map(([error, resources]) => `Could not load ${resources.join(', ')}: ${error}`).join(' ') || null;
}

/** Records how the run stands once nothing more can be loaded: paused until `resumeAt`, failed, or done. */
export function finishRun(context: Context, channelId: string, failures: Failure[], resumeAt?: string) {
  const { warehouse, now } = context;
  return warehouse.db.transaction().execute(async (trx): Promise<Outcome> => {
    const channel = await lockChannel(trx, channelId).select('is_tracked').executeTakeFirst();
    if (!channel?.is_tracked) return { outcome: 'done' };
    if (await hasRequests(trx, channelId)) return { outcome: 'more' };
    const error = failures.length > 0 ? await explain(trx, channelId, failures) : null;
    const ending = { error, needs_setup: failures.some(({ type }) => type === 'NeedsSetup') };
    if (resumeAt) {
      await updateRun(trx, channelId, { ...ending, status: 'paused', resume_at: new Date(resumeAt) });
      return { outcome: 'outOfQuota', resumeAt, pauseMs: Date.parse(resumeAt) - now().getTime() };
    }
    if (!error && (await dueResources(trx, channelId)).due.length > 0) return { outcome: 'more' };
    await updateRun(trx, channelId, { ...ending, status: error ? 'failed' : 'done', finished_at: now() });
    return { outcome: 'done' };
  });
}

/** Ends a run that could not even be planned or finished, so that no command waits for it. Its cursors stay. */
export async function failRun({ warehouse, now }: Context, channelId: string, error: string): Promise<void> {
  await warehouse.db.transaction().execute(async (trx) => {
    await resumeRun(trx, channelId, (await takeRequests(trx, channelId))[0], now());
    await updateRun(trx, channelId, { status: 'failed', finished_at: now(), error });
  });
}
