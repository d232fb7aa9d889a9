import { messageOf, SetupError } from '../common/errors.ts';
import { counted, moment, nameOf } from '../common/words.ts';
import { namedChannels } from '../runtime/choose-channels.ts';
import { openContext } from '../runtime/context.ts';
import { outlasting } from '../runtime/outage.ts';
import type { Scope } from '../runtime/scope.ts';
import { openSession } from '../runtime/session.ts';
import { verdictOfSync } from '../runtime/sync/complete.ts';
import { prepareSync, type SyncOptions } from '../runtime/sync/prepare.ts';
import { queueSync, wakeQueued } from '../runtime/sync/queue.ts';
import { connectTemporal } from '../runtime/temporal.ts';
import { temporalAddress } from '../runtime/temporal-address.ts';
import { isWorkerRunning } from '../warehouse/pipeline/schedules.ts';
import type { SyncRequest } from '../warehouse/pipeline/tables.ts';
import { EXIT, type Result } from './run.ts';

/** `--no-wait`: hands the work to a running worker, and starts none of its own. */
export async function syncLater(scope: Scope, kind: SyncRequest['kind'], options: SyncOptions): Promise<Result> {
  if (options.strict) throw new SetupError('--strict judges how a run ends, so it does not go with --no-wait.');
  const named = await namedChannels(scope, options);
  const session = await openSession(scope);
  const context = await openContext(session);
  const queued = await queueSync(
    session.db,
    await outlasting(scope, () => prepareSync(scope, context, kind, named, options)),
  );
  const { runs, roundId, errors, admission } = queued;
  for (const { error } of admission.problems) scope.say(error.message);

  const hasWorker = await isWorkerRunning(session.db);
  const wake = async () =>
    wakeQueued(await connectTemporal(session, await temporalAddress(scope), context.log), queued);
  if (hasWorker)
    await wake().catch((error) =>
      scope.say(`${messageOf(error)} The worker finds the runs by itself within a minute.`),
    );
  else if (runs.length > 0 || roundId)
    scope.say('No worker is running, so nothing is loaded until `tubewell up` or the next `tubewell sync`.');

  return {
    value: {
      channels: runs.map(({ channel_id, title, run_id, status }) => ({ channel_id, title, run_id, status })),
      problems: errors.map(({ message }) => message),
      waiting: admission.waiting,
      is_worker_running: hasWorker,
      ...(roundId !== undefined && { look_out: { round_id: roundId } }),
    },
    lines: [
      ...runs.map((run) => `${nameOf(run)}: asked for as run ${run.run_id}.`),
      ...(roundId === undefined ? [] : [`The look-out is asked for, as round ${roundId}.`]),
      ...(admission.resumeAt
        ? [`${counted(admission.waiting.length, 'channel')} cannot be looked up until ${moment(admission.resumeAt)}.`]
        : []),
      ...(runs.length > 0 ? ['`tubewell status` and the view reporting.runs show how a run stands.'] : []),
    ],
    exitCode: EXIT[verdictOfSync({ runs: [], problems: [], errors, admission })],
  };
}
