// What `import 'tubewell'` offers. It prints nothing, and never ends the process.

import { registeredChannels } from '../runtime/choose-channels.ts';
import { statusOf } from '../runtime/status.ts';
import type { Db } from '../warehouse/database.ts';
import { kyselyReading, objectsIn, readOnlyQuery } from '../warehouse/read-only-query.ts';
import { checked } from './arguments.ts';
import { Calls } from './calls.ts';
import { knownRuns, load, problemsOf, runOf, waitFor } from './runs.ts';
import type { Abortable, BackfillOptions, ByLabel, OpenOptions, SyncOptions, Tubewell } from './types.ts';

export { AbortError, FailedError, QuotaError, SetupError, TubewellError } from './errors.ts';
export type * from './tables.ts';
export type * from './types.ts';

async function chosenWithProblems(db: Db, channels: readonly string[], options: ByLabel) {
  const chosen = await registeredChannels(db, {
    channels: checked('channels', channels),
    label: checked('the options of status', options).labels,
  });
  return { chosen, problems: await problemsOf(db, chosen) };
}

/** Opens the warehouse that the commands would, starting the embedded Postgres if that is the one. Call `close` when done. */
export async function open(options: OpenOptions = {}): Promise<Tubewell> {
  const calls = await Calls.open(options);

  const loading =
    (kind: 'sync' | 'backfill') =>
    (channels: readonly string[] = [], given: SyncOptions | BackfillOptions = {}) =>
      calls.run(given?.signal, (call) => {
        const { labels, wait = true, waitForQuota, ...rest } = checked(`the options of ${kind}`, given);
        const options = { ...rest, channels: checked('channels', channels), label: labels, wait: waitForQuota };
        return load(call, { kind, options, waits: wait, signal: given.signal, onProgress: given.onProgress });
      });

  const query = <Row>(sql: string, values: readonly unknown[] = [], { signal }: Abortable = {}) =>
    calls.run(signal, async ({ session }) => {
      const given = { values: checked('values', values), signal: session.scope.signal };
      return (await objectsIn(readOnlyQuery(session, session.vault, checked('sql', sql), undefined, given))) as Row[];
    });

  return {
    sync: loading('sync'),
    backfill: loading('backfill'),
    runs: (runs) =>
      calls.run(undefined, async ({ session }) => (await knownRuns(session.db, checked('runs', runs))).map(runOf)),
    waitFor: (runs, given = {}) =>
      calls.run(given?.signal, (call) => {
        checked('the options of waitFor', given);
        return waitFor(call, checked('runs', runs), given);
      }),
    status: (channels = [], given = {}) =>
      calls.run(undefined, async ({ session: { db } }) => {
        const { chosen, problems } = await chosenWithProblems(db, channels, given);
        return statusOf(db, chosen, problems, new Date());
      }),
    problems: (channels = [], given = {}) =>
      calls.run(undefined, async ({ session }) => (await chosenWithProblems(session.db, channels, given)).problems),
    query,
    db: kyselyReading(query),
    close: () => calls.close(),
  };
}
