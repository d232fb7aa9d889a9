import { SetupError as WrongUsage } from '../common/errors.ts';
import { moment, nameOf } from '../common/words.ts';
import { alertAfterCommand } from '../runtime/alerts/index.ts';
import { namedChannels } from '../runtime/choose-channels.ts';
import { followRunsById } from '../runtime/follow.ts';
import { outlasting } from '../runtime/outage.ts';
import { completeSync, type Judged, verdictOfSync } from '../runtime/sync/complete.ts';
import { prepareSync, type SyncOptions } from '../runtime/sync/prepare.ts';
import { queueSync, wakeQueued } from '../runtime/sync/queue.ts';
import type { Db } from '../warehouse/database.ts';
import { cancelRun } from '../warehouse/pipeline/channels.ts';
import { type ChannelRun, runsById } from '../warehouse/pipeline/runs.ts';
import { concerning, problemsAt } from '../warehouse/reporting/problems.ts';
import type { Call } from './calls.ts';
import { FailedError, QuotaError, SetupError } from './errors.ts';
import type { Run, SyncResult, WaitOptions } from './types.ts';

/** While a request is queued, the latest run is an earlier one, of which nothing is shown. */
export function runOf(run: ChannelRun): Run {
  const { channel_id, title } = run;
  const {
    run_id = null,
    status,
    units,
    rows_changed,
    resume_at = null,
    error = null,
  } = run.is_queued ? ({} as Partial<ChannelRun>) : run;
  return {
    run_id,
    channel_id,
    title,
    status: status ?? 'queued',
    units: units ?? 0,
    rows_changed: Number(rows_changed ?? 0),
    resume_at,
    error,
  };
}

/** Returns the result if a command would exit with 0, and otherwise throws it inside the error that fits. */
function settle(outcome: Judged, runs = outcome.runs): SyncResult {
  const { problems, errors, lookOut, admission } = outcome;
  const result = { runs: runs.map(runOf), problems };
  const verdict = verdictOfSync(outcome);
  if (verdict === 'done') return result;
  if (verdict === 'paused') {
    const times = [admission?.resumeAt, lookOut?.round.resume_at, ...runs.map(({ resume_at }) => resume_at)];
    const resumeAt = new Date(Math.max(...times.map((time) => time?.getTime() ?? 0)));
    throw new QuotaError(
      `The quota is spent. Sync again after ${moment(resumeAt)}, and the work goes on where it stopped.`,
      resumeAt,
      { result },
    );
  }
  const causes = [
    ...errors.map(({ message }) => message),
    ...(lookOut?.round.error ? [lookOut.round.error] : []),
    ...runs.flatMap((run) =>
      run.error || run.status === 'cancelled' ? `${nameOf(run)}: ${run.error ?? 'Its run was cancelled.'}` : [],
    ),
  ];
  const message = `${causes.slice(0, 5).join(' ')}${causes.length > 5 ? ` There are ${causes.length - 5} more.` : ''}`;
  throw verdict === 'setup' ? new SetupError(message, { result }) : new FailedError(message, { result });
}

/** Those of these channels, and those of the whole warehouse. */
export const problemsOf = async (db: Db, channels: { channel_id: string }[]) =>
  concerning(
    await problemsAt(db, new Date()),
    channels.map(({ channel_id }) => channel_id),
  );

export interface Loading extends WaitOptions {
  kind: 'sync' | 'backfill';
  options: SyncOptions;
  waits: boolean;
}

export async function load(call: Call, { kind, options, waits, signal, onProgress }: Loading): Promise<SyncResult> {
  const { session } = call;
  const { db, scope } = session;
  const named = await namedChannels(scope, options);
  const engine = await call.engine();
  const prepare = () => outlasting(scope, () => prepareSync(scope, engine.context, kind, named, options));
  if (!waits) {
    const queued = await queueSync(db, await prepare());
    await outlasting(scope, () => wakeQueued(engine.temporal, queued));
    return settle({ ...queued, runs: [], problems: await problemsOf(db, queued.runs) }, queued.runs);
  }

  const parts = { plain: [] as ChannelRun[], round: [] as ChannelRun[] };
  const onRuns = (part: keyof typeof parts, runs: ChannelRun[]) => {
    parts[part] = runs;
    onProgress?.([...parts.plain, ...parts.round].map(runOf));
  };
  let begun: string[] = [];
  let wentWell = false;
  try {
    const prepared = await prepare();
    begun = prepared.admission.channelIds;
    const outcome = await completeSync(engine, prepared, { onRuns });
    wentWell = ['done', 'paused'].includes(verdictOfSync(outcome));
    begun = [];
    return settle(outcome);
  } finally {
    // The worker outlives the call, and would go on spending quota.
    if (signal?.aborted) for (const channelId of begun) await cancelRun(db, channelId, new Date());
    if (!scope.signal.aborted) await alertAfterCommand(session, wentWell);
  }
}

export async function knownRuns(db: Db, runIds: string[]): Promise<ChannelRun[]> {
  const runs = new Map((await runsById(db, runIds)).map((run) => [run.run_id, run]));
  return runIds.map((id) => {
    const run = runs.get(id);
    if (!run) throw new WrongUsage(`There is no run ${id}. A run is kept for 90 days, and reporting.runs lists them.`);
    return run;
  });
}

export async function waitFor(
  call: Call,
  runIds: string[],
  { onProgress, waitForQuota }: WaitOptions,
): Promise<SyncResult> {
  const { db } = call.session;
  await knownRuns(db, runIds);
  const runs = await followRunsById(await call.engine(), runIds, {
    wait: waitForQuota,
    onProgress: (open) => onProgress?.(open.map(runOf)),
  });
  return settle({ runs, errors: [], problems: await problemsOf(db, runs) });
}
