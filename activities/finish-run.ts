import { groupBy } from '../common/lists.ts';
import type { Resource } from '../resources/index.ts';
import type { Db } from '../warehouse/database.ts';
import { failuresSetAside } from '../warehouse/pipeline/gaps.ts';
import { lockChannel } from '../warehouse/pipeline/lease.ts';
import { noteFailure, readResources } from '../warehouse/pipeline/resources.ts';
import { hasRequests, resumeRun, takeRequests, updateRun } from '../warehouse/pipeline/runs.ts';
import { type FailureType, KEPT_FAILING, resourceFailure } from './attempt.ts';
import type { Context } from './context.ts';
import type { Outcome } from './paging/loader.ts';
import { dueResources } from './plan-sync.ts';

export interface Failure {
  resource: Resource;
  type: FailureType;
  cause: string;
}

/** The failures that the workflow met, in the fuller words that Postgres has. One that no activity could record is recorded now. */
async function recorded(db: Db, channelId: string, failures: Failure[], now: Date) {
  for (const { resource, type, cause } of failures) {
    const error = `${cause}. Nothing is lost: run it again.`;
    await noteFailure(db, channelId, { resource, error, reason: type }, now, true);
  }
  const states = failures.length > 0 ? await readResources(db, channelId) : [];
  return failures.map((failure) => ({
    ...failure,
    error: states.find(({ resource }) => resource === failure.resource)?.error ?? failure.cause,
  }));
}

/** A cursor that kept failing has become a gap, so that the rest could go on. The run has failed all the same. */
async function setAside(db: Db, channelId: string, others: Failure[]) {
  const gaps = await failuresSetAside(db, channelId);
  return gaps
    .filter((gap) => !others.some(({ resource }) => resource === gap.resource))
    .map(({ resource, reason, detail }) => ({
      resource,
      type: 'YouTubeFailure' as const,
      cause: `YouTube kept failing (${reason})`,
      error: `${detail} ${KEPT_FAILING}`,
    }));
}

/** A sentence for each cause, with the resources that it stopped. */
function explain(failures: (Failure & { error: string })[]): string | null {
  const sentences = [...groupBy(failures, ({ error }) => error)].map(
    ([error, stopped]) => `Could not load ${stopped.map(({ resource }) => resource).join(', ')}: ${error}`,
  );
  return sentences.join(' ') || null;
}

/**
 * Records how the run stands once nothing more can be loaded: paused until `resumeAt`, failed, or done. It returns any
 * failures that the workflow has not met.
 */
export function finishRun(context: Context, channelId: string, failures: Failure[], resumeAt?: string) {
  const { warehouse, now } = context;
  return warehouse.db.transaction().execute(async (trx): Promise<Outcome & { alsoFailed?: Failure[] }> => {
    const channel = await lockChannel(trx, channelId).select(['is_tracked', 'cancelled_at']).executeTakeFirst();
    if (!channel?.is_tracked) return { outcome: 'done' };
    if (await hasRequests(trx, channelId)) return { outcome: 'more' };
    const aside = await setAside(trx, channelId, failures);
    const error = explain([...(await recorded(trx, channelId, failures, now())), ...aside]);
    const ending = { error, needs_setup: failures.some(({ type }) => type === 'NeedsSetup') };
    if (resumeAt) {
      if (!(await updateRun(trx, channelId, { ...ending, status: 'paused', resume_at: new Date(resumeAt) })))
        return { outcome: 'done' };
      return { outcome: 'outOfQuota', resumeAt, pauseMs: Date.parse(resumeAt) - now().getTime() };
    }
    const goesOn = failures.length === 0 && !channel.cancelled_at;
    if (goesOn && (await dueResources(trx, channelId)).due.length > 0) return { outcome: 'more' };
    await updateRun(trx, channelId, { ...ending, status: error ? 'failed' : 'done', finished_at: now() });
    return { outcome: 'done', ...(aside[0] && { alsoFailed: aside.map(({ error, ...failure }) => failure) }) };
  });
}

/** Ends a run that could not even be planned or finished, so that no command waits for it. Its cursors stay. */
export async function failRun({ warehouse, now }: Context, channelId: string, cause: unknown): Promise<void> {
  const failure = resourceFailure('channel', cause);
  await warehouse.db.transaction().execute(async (trx) => {
    await resumeRun(trx, channelId, (await takeRequests(trx, channelId))[0], now());
    if (await updateRun(trx, channelId, { status: 'failed', finished_at: now(), error: failure.error }))
      await noteFailure(trx, channelId, failure, now());
  });
}
