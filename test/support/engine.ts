import { mkdirSync, writeFileSync } from 'node:fs';
import { historyToJSON } from '@temporalio/common/proto-utils';
import { connectTemporal } from '../../runtime/temporal.ts';
import { startWorker } from '../../runtime/worker.ts';

/** A worker in this process, on the shared Temporal server. */
export async function engineOf({ session, context, scope, env }) {
  const temporal = await connectTemporal(session, { address: env.TEMPORAL_ADDRESS }, context.log);
  return { session, context, temporal, worker: await startWorker(scope, temporal, context) };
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
    if (key === 'data') found.push(Buffer.from(value, 'base64').toString());
    return value;
  });
  return found.join('\n');
}
