import { alertAfterCommand } from '../../runtime/alerts/index.ts';
import { namedChannels } from '../../runtime/choose-channels.ts';
import { startEngine } from '../../runtime/engine.ts';
import type { Session } from '../../runtime/session.ts';
import { completeSync } from '../../runtime/sync/complete.ts';
import { prepareSync, type SyncOptions } from '../../runtime/sync/prepare.ts';
import { isWorkerRunning } from '../../warehouse/pipeline/schedules.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import { syncProgress } from '../progress.ts';
import { EXIT, type Handler, type Result } from '../run.ts';
import { summariseSync } from '../sync-summary.ts';

const bringingUpToDate =
  (kind: SyncRequest['kind']): Handler<SyncOptions> =>
  async (scope, options) => {
    if (options.dryRun) return (await import('../dry-run.ts')).showUnderstood(scope, options);
    if (options.wait === false) return (await import('../sync-later.ts')).syncLater(scope, kind, options);
    const named = await namedChannels(scope, options);
    let session: Session | undefined;
    let result: Result | undefined;
    try {
      const engine = await startEngine(scope, (context, opened) => {
        session = opened;
        return prepareSync(scope, context, kind, named, options);
      });
      scope.whatGoesOn = async () =>
        (await isWorkerRunning(engine.session.db))
          ? 'The run goes on in the worker that is running, and spends quota. `tubewell cancel` stops it and keeps its place.'
          : 'The next sync, or a worker, goes on from here.';
      result = summariseSync(await completeSync(engine, engine.prepared, syncProgress()));
      return result;
    } finally {
      // Under cron no worker sends the alerts, so the command does before it ends, even if it could not start a run.
      const wentWell = result?.exitCode === EXIT.done || result?.exitCode === EXIT.paused;
      if (session && !scope.signal.aborted) await alertAfterCommand(session, wentWell);
    }
  };

export const sync = bringingUpToDate('sync');
export const backfill = bringingUpToDate('backfill');
