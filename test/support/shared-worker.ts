// A worker takes a third of a second to start, so the worlds of one test process share one. Each keeps its own activities.

import { setMaxListeners } from 'node:events';
import { Context } from '@temporalio/activity';
import { ApplicationFailure } from '@temporalio/common';
import { NativeConnection, Worker } from '@temporalio/worker';
import { createActivities } from '../../activities/index.ts';
import { routeSdkLog, Temporal } from '../../runtime/temporal.ts';
import { workflowBundle } from '../../runtime/worker.ts';

const TASK_QUEUE = `shared-${process.pid}`;
/** By the first part of their workflows' ids. */
const activitiesByWorld = new Map();
let connecting;

function dispatch(...input) {
  const { activityType, workflowExecution } = Context.current().info;
  const activities = activitiesByWorld.get(workflowExecution.workflowId.split(':')[0]);
  if (!activities) throw ApplicationFailure.nonRetryable('Its test has ended.');
  return activities[activityType](...input);
}

async function startSharedWorker(address, names) {
  const connection = await NativeConnection.connect({ address });
  const activities = Object.fromEntries(names.map((name) => [name, dispatch]));
  const options = { maxEagerActivityReservationsPerWorkflowTask: 10, maxHeartbeatThrottleInterval: '2 seconds' };
  void (
    await Worker.create({ connection, taskQueue: TASK_QUEUE, workflowBundle: workflowBundle(), activities, ...options })
  ).run();
  return connection;
}

/** An engine whose syncs run on the shared worker, until the world's scope closes. */
export async function sharedEngineOf({ session, context, scope, env }) {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  let onSettled;
  const activities = createActivities(context, {
    stopping: stopping.signal,
    wake: (...input) => temporal.wake(...input),
    onSettled: () => onSettled?.(),
  });
  routeSdkLog(context);
  connecting ??= startSharedWorker(env.TEMPORAL_ADDRESS, Object.keys(activities));
  const temporal = new Temporal(await connecting, 'default', session);
  const own = temporal.taskQueue;
  Object.assign(temporal, { taskQueue: TASK_QUEUE, idOf: (...parts) => [own, ...parts].join(':') });
  activitiesByWorld.set(own, activities);
  scope.defer(() => [activitiesByWorld.delete(own), stopping.abort()]);
  const nextSettling = () =>
    new Promise((resolve) => {
      onSettled = resolve;
    });
  return { session, context, temporal, worker: { nextSettling, ended: new Promise(() => {}) } };
}
