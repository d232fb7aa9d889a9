import {
  type Admission,
  admitChannels,
  checkCredentialsForSync,
  movedHandles,
} from '../../activities/channels/admit.ts';
import type { Context } from '../../activities/context.ts';
import { SetupError } from '../../common/errors.ts';
import { distinctBy } from '../../common/lists.ts';
import { counted, moment } from '../../common/words.ts';
import { parseRange } from '../../inputs/dates.ts';
import type { Resource } from '../../resources/index.ts';
import { alertAfterCommand } from '../../runtime/alerts/index.ts';
import { startEngine } from '../../runtime/engine.ts';
import { runChannels, waitUntil } from '../../runtime/follow.ts';
import { outlasting } from '../../runtime/outage.ts';
import type { Scope } from '../../runtime/scope.ts';
import type { Session } from '../../runtime/session.ts';
import type { Db } from '../../warehouse/database.ts';
import { pendingChannels } from '../../warehouse/pipeline/channels.ts';
import { reopenBuckets } from '../../warehouse/pipeline/ledger.ts';
import { pruneRecords } from '../../warehouse/pipeline/prune.ts';
import type { ChannelRun } from '../../warehouse/pipeline/runs.ts';
import { isWorkerRunning } from '../../warehouse/pipeline/schedules.ts';
import { readSettings } from '../../warehouse/pipeline/settings.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import { concerning, problemsAt } from '../../warehouse/reporting/problems.ts';
import { freshnessOf } from '../../warehouse/reporting/status.ts';
import { buildAnalysisIndexesIfQuick } from '../../warehouse/youtube/analysis-indexes.ts';
import type { ChannelReference } from '../../youtube/references.ts';
import { type ChannelOptions, NO_CHANNELS, namedChannels, registeredChannels } from '../choose-channels.ts';
import { createProgress, runProgress } from '../progress.ts';
import { EXIT, type Handler, type Result } from '../run.ts';
import { summariseSync } from '../sync-summary.ts';

interface SyncOptions extends ChannelOptions {
  only?: Resource[];
  wait?: boolean;
  strict?: boolean;
  retry?: true;
  since?: string;
  until?: string;
}

/** With no channel named: all that are tracked, and those that are waiting to be looked up. */
async function admit(context: Context, references: ChannelReference[], { kind, only }: SyncRequest) {
  // A sync is cheap and reads the channel anyway, which shows for nothing whether it still has its handle.
  const checksHandles = kind === 'sync' && (only?.includes('channel') ?? true);
  if (references.length > 0) return admitChannels(context, references, { checksHandles });
  const admission = await admitChannels(context, await pendingChannels(context.warehouse.db));
  const tracked = await registeredChannels(context.warehouse.db, []);
  if (tracked.length + admission.waiting.length + admission.problems.length === 0) throw new SetupError(NO_CHANNELS);
  return { ...admission, channelIds: tracked.map((channel) => channel.channel_id) };
}

const joined = (earlier: Admission, later: Admission): Admission => ({
  ...later,
  channelIds: [...new Set([...earlier.channelIds, ...later.channelIds])],
  assumed: [...earlier.assumed, ...later.assumed],
  problems: [...earlier.problems, ...later.problems],
});

/** For `--wait`: sleeps until every channel has been looked up. */
async function admitTheRest(scope: Scope, context: Context, earlier: Admission): Promise<Admission> {
  if (!earlier.resumeAt) return earlier;
  scope.say(
    `No unit is left to look up ${counted(earlier.waiting.length, 'channel')}. Waiting until ${moment(earlier.resumeAt)}.`,
  );
  await waitUntil(earlier.resumeAt, scope.signal);
  const next = await outlasting(scope, () => admitChannels(context, earlier.waiting));
  return joined(earlier, await admitTheRest(scope, context, next));
}

/** Under cron no worker does the chores. */
async function tidyUp({ say }: Scope, db: Db): Promise<void> {
  if (await isWorkerRunning(db)) return;
  await pruneRecords(db, new Date());
  if (!(await buildAnalysisIndexesIfQuick(db)))
    say('Comments are not indexed for search and analysis yet. Run `tubewell migrate` once, or `tubewell up`.');
}

async function bringUpToDate(
  scope: Scope,
  kind: SyncRequest['kind'],
  options: SyncOptions,
  onOpened: (session: Session) => void,
): Promise<Result> {
  const { only, wait, retry } = options;
  const named = await namedChannels(scope, options);
  const engine = await startEngine(scope, async (context, session) => {
    const { db } = session;
    onOpened(session);
    const request = {
      kind,
      ...(only && { only }),
      ...(retry && { retry }),
      ...parseRange(options, (await readSettings(db)).time_zone),
    };
    const warning = await checkCredentialsForSync(context);
    if (warning) scope.say(`${warning} Public data is read all the same.`);
    await reopenBuckets(db);
    return { request, first: await admit(context, named.references, request) };
  });
  const { db } = engine.session;
  const { request, first } = engine.prepared;
  const { context } = engine;
  for (const { message } of named.problems) scope.say(message);

  scope.whatGoesOn = async () =>
    (await isWorkerRunning(db))
      ? 'The run goes on in the worker that is running, and spends quota. `tubewell cancel` stops it and keeps its place.'
      : 'The next sync, or a worker, goes on from here.';

  async function load(given: Admission): Promise<{ admission: Admission; runs: ChannelRun[] }> {
    const admission = wait ? await admitTheRest(scope, context, given) : given;
    for (const { error } of admission.problems) scope.say(error.message);
    const progress = createProgress();
    const onProgress = (runs: ChannelRun[]) => progress.show(runProgress(runs));
    const runs = await runChannels(engine, admission.channelIds, request, { wait, onProgress });
    progress.clear();

    const moved = await outlasting(scope, () => movedHandles(context, admission));
    if (moved.length === 0) return { admission, runs };
    for (const { value } of moved)
      scope.say(`@${value} no longer names the channel that had it, which stays registered. Looking it up again.`);
    const holders = await outlasting(scope, () => admitChannels(context, moved));
    const channelIds = holders.channelIds.filter((id) => !admission.channelIds.includes(id));
    const later = await load({ ...holders, channelIds, assumed: [] });
    const waiting = [...admission.waiting, ...later.admission.waiting];
    return {
      admission: {
        ...joined(admission, later.admission),
        waiting,
        resumeAt: later.admission.resumeAt ?? admission.resumeAt,
      },
      runs: distinctBy([...runs, ...later.runs], (run) => run.channel_id),
    };
  }
  const { admission, runs } = await load(first);
  const errors = [...named.problems, ...admission.problems.map(({ error }) => error)];
  for (const error of new Set(runs.flatMap((run) => run.error ?? []))) scope.say(error);
  if (runs.every(({ status }) => status === 'done')) await outlasting(scope, () => tidyUp(scope, db));

  const freshness = await outlasting(scope, () => freshnessOf(db, admission.channelIds, new Date()));
  const problems = concerning(await outlasting(scope, () => problemsAt(db, new Date())), admission.channelIds);
  const askedFor = (channelId: string) =>
    (freshness.get(channelId) ?? []).filter(({ resource }) => only?.includes(resource) ?? true);
  const described = runs.map((run) => ({ ...run, resources: askedFor(run.channel_id) }));
  return summariseSync({ runs: described, errors, admission, problems, isStrict: options.strict ?? false });
}

/** Under cron no worker sends the alerts, so the command does before it ends, even if it could not start a run. */
const alerting =
  (kind: SyncRequest['kind']): Handler<SyncOptions> =>
  async (scope, options) => {
    let session: Session | undefined;
    let result: Result | undefined;
    try {
      result = await bringUpToDate(scope, kind, options, (opened) => {
        session = opened;
      });
      return result;
    } finally {
      const wentWell = result?.exitCode === EXIT.done || result?.exitCode === EXIT.paused;
      if (session && !scope.signal.aborted) await alertAfterCommand(session, wentWell);
    }
  };

export const sync = alerting('sync');
export const backfill = alerting('backfill');
