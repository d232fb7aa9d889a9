import { mkdirSync, writeFileSync } from 'node:fs';
import { historyToJSON } from '@temporalio/common/proto-utils';
import { connectTemporal } from '../../runtime/temporal.ts';
import { startWorker } from '../../runtime/worker.ts';

/** A worker in this process, on the shared Temporal server. */
export async function engineOf({ session, context, scope, env }, { queues = ['taskQueue'] } = {}) {
  const temporal = await connectTemporal(session, { address: env.TEMPORAL_ADDRESS }, context.log);
  const taskQueues = queues.map((name) => temporal[name]);
  return { session, context, temporal, worker: startWorker(scope, temporal, context, taskQueues) };
}

/** With TEST_SAVE_HISTORIES set to a version, keeps a history for the replay test. */
export function keepHistory(name, history) {
  const version = process.env.TEST_SAVE_HISTORIES;
  if (!version) return;
  const json = JSON.parse(historyToJSON(history), (key, value) =>
    key === 'identity' ? 'worker' : ['stackTrace', 'stickyTaskQueue'].includes(key) ? undefined : value,
  );
  mkdirSync('test/histories', { recursive: true });
  writeFileSync(
    `test/histories/${version}-${name}.json`,
    `${JSON.stringify(json).replace(/\d+@[\w.-]+/g, 'worker')}\n`,
  );
}

/** The text of every payload in a history. */
export function payloadsOf(history) {
  const found = [];
  JSON.parse(historyToJSON(history), (key, value) => {
    if (key === 'data' && typeof value === 'string') found.push(Buffer.from(value, 'base64').toString());
    return value;
  });
  return found.join('\n');
}

/** The latest run of a channel's workflow, or of another. */
export async function workflowOf(world, subject = world.channel.id, workflow = 'syncChannel') {
  const { temporal } = await world.engine();
  return temporal.client.workflow.getHandle(temporal.idOf(workflow, subject));
}

/** The activities of a history, each with its part, in the groups in which they were scheduled side by side. */
export function stepsIn({ events }) {
  const groups = new Map();
  for (const { activityTaskScheduledEventAttributes: scheduled } of events) {
    if (!scheduled) continue;
    const part = JSON.parse(Buffer.from(scheduled.input.payloads[1].data).toString());
    const task = String(scheduled.workflowTaskCompletedEventId);
    groups.set(task, [
      ...(groups.get(task) ?? []),
      `${scheduled.activityType.name}${part === 'all' ? '' : ` ${part}`}`,
    ]);
  }
  return [...groups.values()].map((group) => group.sort());
}
