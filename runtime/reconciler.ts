import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../common/errors.ts';
import { RECONCILE_AGAIN_AFTER, RECONCILE_EVERY } from '../common/policies.ts';
import { capturesThatAre } from '../warehouse/pipeline/captures.ts';
import { isRoundDue } from '../warehouse/pipeline/rounds.ts';
import { claimUnheardRequests, requestingChannels, runsUnderWay } from '../warehouse/pipeline/runs.ts';
import { listenToSchedules } from '../warehouse/pipeline/schedules.ts';
import type { Engine } from './engine.ts';
import { serverAway } from './outage.ts';
import { createScheduleKeeper } from './schedules.ts';

/**
 * Returns what starts again the workflows that Temporal has lost. While the channels that wait for a sync grow fewer, they
 * are taken to be in the queue: waking them all in every round would cost the square of their number.
 */
export function createRestorer({ session: { db }, context, temporal }: Engine) {
  let waitingBefore = 0;
  return async (isStarting = false): Promise<void> => {
    // A signal makes a workflow replay. One that an earlier release began then fails at once, if it is going to.
    const verb = isStarting ? 'wake' : 'ensure';
    await temporal.forAll(verb, 'captureLiveChat', await capturesThatAre(db, 'running', 'paused'));
    if (await isRoundDue(db, context.now())) await temporal.wake('lookOut', '');
    const underWay = await runsUnderWay(db, context.now());
    // Claimed in any case, since that keeps their share of the quota for them.
    const unheard = await claimUnheardRequests(db);
    const waiting = new Set([...underWay, ...(await requestingChannels(db))]).size;
    const isDraining = waiting < waitingBefore;
    waitingBefore = waiting;
    if (isDraining) return;
    await temporal.forAll(verb, 'syncChannel', underWay);
    await temporal.forAll('wake', 'syncChannel', unheard);
  };
}

/**
 * Keeps Temporal in step with Postgres until the scope closes: it restores the schedules and workflows that Temporal has
 * lost, and passes on a changed schedule as soon as Postgres announces it. It is safe to do twice, so needs no leader.
 */
export function reconcile(engine: Engine): void {
  const { session, temporal, context } = engine;
  let isOver = false;
  let dueAt = 0;
  let pause = new AbortController();
  let listener: { end(): Promise<void> } | undefined;
  const onError = (error: unknown) => {
    const server = serverAway(error);
    if (server) context.sayAway(server);
    else if (!isOver) context.log.warn({ from: 'reconciler' }, messageOf(error));
  };
  const restoreWorkflows = createRestorer(engine);
  const keepSchedules = createScheduleKeeper(session.db, temporal, onError);
  const onChange = (isListening: boolean) => {
    if (!isListening) listener = undefined;
    pause.abort();
  };

  async function repeat(): Promise<void> {
    for (let isStarting = true; !isOver; isStarting = false) {
      pause = new AbortController();
      // A round that was only announced leaves the workflows alone, since a list of channels announces hundreds.
      const isDue = Date.now() >= dueAt;
      if (isDue) dueAt = Date.now() + (isStarting ? RECONCILE_AGAIN_AFTER : RECONCILE_EVERY);
      listener ??= (await listenToSchedules(session.url, onChange).catch(onError)) ?? undefined;
      if (isDue) await restoreWorkflows(isStarting).catch(onError);
      await keepSchedules(isStarting).catch(onError);
      await sleep(Math.max(0, dueAt - Date.now()), undefined, { signal: pause.signal }).catch(() => {});
    }
    await listener?.end();
  }
  const repeating = repeat();
  session.scope.defer(() => {
    isOver = true;
    pause.abort();
    return Promise.race([repeating, sleep(3000, undefined, { ref: false })]);
  });
}
