import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../common/errors.ts';
import { capturesThatAre } from '../warehouse/pipeline/captures.ts';
import { claimUnheardRequests, runsUnderWay } from '../warehouse/pipeline/runs.ts';
import { listenToSchedules } from '../warehouse/pipeline/schedules.ts';
import { RECONCILE_EVERY } from '../workflows/policies.ts';
import type { Engine } from './engine.ts';
import { serverAway } from './outage.ts';
import { reconcileSchedules } from './schedules.ts';

async function restoreWorkflows({ session: { db }, context, temporal }: Engine): Promise<void> {
  await temporal.forAll('ensure', 'captureLiveChat', await capturesThatAre(db, 'running', 'paused'));
  await temporal.forAll('ensure', 'syncChannel', await runsUnderWay(db, context.now()));
  await temporal.forAll('wake', 'syncChannel', await claimUnheardRequests(db));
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
  const onChange = (isListening: boolean) => {
    if (!isListening) listener = undefined;
    pause.abort();
  };

  async function repeat(): Promise<void> {
    for (let isStarting = true; !isOver; isStarting = false) {
      pause = new AbortController();
      // A round that was only announced leaves the workflows alone, since a list of channels announces hundreds.
      const isDue = Date.now() >= dueAt;
      if (isDue) dueAt = Date.now() + RECONCILE_EVERY;
      listener ??= (await listenToSchedules(session.url, onChange).catch(onError)) ?? undefined;
      if (isDue) await restoreWorkflows(engine).catch(onError);
      await reconcileSchedules(session.db, temporal, onError, isStarting).catch(onError);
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
