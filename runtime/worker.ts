import { once, setMaxListeners } from 'node:events';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Worker } from '@temporalio/worker';
import type { Context } from '../activities/context.ts';
import { createActivities } from '../activities/index.ts';
import { STICKY_QUEUE_TIMEOUT } from '../common/policies.ts';
import type { Scope } from './scope.ts';
import type { Temporal } from './temporal.ts';

/** For each task queue. Activities mostly wait for YouTube, and the pages in flight are bounded for the whole process. */
const ACTIVITIES_AT_ONCE = 400;
/** Few, so that of many channels those that have begun finish first, and their activities need not queue in Temporal. */
const WORKFLOW_TASKS_AT_ONCE = 6;

export const workflowBundle = () => ({ codePath: createRequire(import.meta.url).resolve('#workflow-bundle') });

export interface RunningWorker {
  /** That takes half a second, in which workflows can already be started. */
  started: Promise<unknown>;
  isRunning(): boolean;
  /** Resolves when a run or a recording may next have ended or paused. */
  nextSettling(): Promise<void>;
  /** Rejects if the worker fails. */
  ended: Promise<unknown>;
}

function tuneGarbageCollector(): void {
  // Left alone, V8 lets the garbage of a long load grow to several times what is in use.
  setFlagsFromString('--heap-growing-percent=150');
  // Helper threads would wait for cores that Postgres is using.
  setFlagsFromString('--no-parallel-scavenge');
}

/** Works on these task queues until the scope closes. Activities then commit what they have and give back their units. */
export function startWorker(scope: Scope, temporal: Temporal, context: Context, taskQueues: string[], isGuest = false) {
  const stopping = new AbortController();
  // Every activity listens to it.
  setMaxListeners(0, stopping.signal);
  let onSettled = () => {};
  const hooks = { stopping: stopping.signal, onSettled: () => onSettled(), wake: temporal.wake };
  const activities = createActivities(context, hooks);
  const creating = taskQueues.map((taskQueue) =>
    Worker.create({
      connection: temporal.connection,
      namespace: temporal.namespace,
      taskQueue,
      workflowBundle: workflowBundle(),
      activities,
      // A workflow holds nothing that Postgres lacks. So one that cannot replay fails, and is started afresh.
      workflowFailureErrorTypes: { '*': ['Error'] },
      maxConcurrentActivityTaskExecutions: ACTIVITIES_AT_ONCE,
      maxEagerActivityReservationsPerWorkflowTask: 10,
      maxCachedWorkflows: 500,
      maxConcurrentWorkflowTaskExecutions: WORKFLOW_TASKS_AT_ONCE,
      stickyQueueScheduleToStartTimeout: STICKY_QUEUE_TIMEOUT,
      maxHeartbeatThrottleInterval: '2 seconds',
      shutdownGraceTime: '15 seconds',
      shutdownForceTime: '25 seconds',
    }),
  );
  const closing = once(stopping.signal, 'abort');
  const running = creating.map(async (worker) => (await worker).runUntil(closing));
  const ended = Promise.all(running);
  // Whoever waits on the worker hears of its failure; nobody may be waiting yet.
  ended.catch(() => {});
  scope.defer(() => {
    stopping.abort();
    return Promise.allSettled(running);
  });
  let workers: Worker[] = [];
  const started = Promise.all(creating).then((created) => {
    workers = created;
    // No sooner: a thread that starts after a flag has changed must compile Node's own modules again.
    if (!isGuest) tuneGarbageCollector();
  });
  started.catch(() => {});
  const isRunning = () => workers.length > 0 && workers.every((worker) => worker.getState() === 'RUNNING');
  const nextSettling = () =>
    new Promise<void>((resolve) => {
      onSettled = resolve;
    });
  return { started, isRunning, nextSettling, ended };
}
