import { setMaxListeners } from 'node:events';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Worker } from '@temporalio/worker';
import type { Context } from '../activities/context.ts';
import { createActivities } from '../activities/index.ts';
import { STICKY_QUEUE_TIMEOUT } from '../workflows/policies.ts';
import type { Scope } from './scope.ts';
import type { Temporal } from './temporal.ts';

/** Slices mostly wait for YouTube, and the pages in flight are bounded for the whole process. */
const SLICES_AT_ONCE = 32;

export const workflowBundle = () => ({ codePath: createRequire(import.meta.url).resolve('#workflow-bundle') });

export interface RunningWorker {
  isRunning(): boolean;
  nextSliceEnd(): Promise<void>;
  /** Rejects if the worker fails. */
  ended: Promise<void>;
}

/** Runs a worker until the scope closes. Slices under way then commit what they have and give back their units. */
export async function startWorker(scope: Scope, temporal: Temporal, context: Context): Promise<RunningWorker> {
  // Left alone, V8 lets the garbage of a long load grow to several times what is in use.
  setFlagsFromString('--heap-growing-percent=150');
  const stopping = new AbortController();
  // Every slice listens to it.
  setMaxListeners(0, stopping.signal);
  let onSliceEnd = () => {};
  const creating = Worker.create({
    connection: temporal.connection,
    namespace: temporal.namespace,
    taskQueue: temporal.taskQueue,
    workflowBundle: workflowBundle(),
    activities: createActivities(context, {
      stopping: stopping.signal,
      onSliceEnd: () => onSliceEnd(),
      wake: (channelId) => temporal.wake('syncChannel', channelId),
    }),
    maxConcurrentActivityTaskExecutions: SLICES_AT_ONCE,
    maxCachedWorkflows: 200,
    stickyQueueScheduleToStartTimeout: STICKY_QUEUE_TIMEOUT,
    maxHeartbeatThrottleInterval: '2 seconds',
    shutdownGraceTime: '15 seconds',
    shutdownForceTime: '25 seconds',
  });
  const closing = new Promise((resolve) => stopping.signal.addEventListener('abort', resolve));
  const ended = creating.then((worker) => worker.runUntil(closing)).then(() => {});
  // Whoever waits on the worker hears of its failure; nobody may be waiting yet.
  ended.catch(() => {});
  scope.defer(() => {
    stopping.abort();
    return ended;
  });
  const worker = await creating;
  const nextSliceEnd = () =>
    new Promise<void>((resolve) => {
      onSliceEnd = resolve;
    });
  return { nextSliceEnd, isRunning: () => worker.getState() === 'RUNNING', ended };
}
