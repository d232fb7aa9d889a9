import {
  type Admission,
  admitChannels,
  checkCredentialsForSync,
  movedHandles,
} from '../../activities/channels/admit.ts';
import { borrowedGrant } from '../../activities/channels/borrowed-grant.ts';
import { SetupError } from '../../common/errors.ts';
import { distinctBy } from '../../common/lists.ts';
import { parseRange } from '../../inputs/dates.ts';
import type { Resource } from '../../resources/index.ts';
import { alertAfterCommand } from '../../runtime/alerts/index.ts';
import { startEngine } from '../../runtime/engine.ts';
import { type RoundState, runChannels, runRound } from '../../runtime/follow.ts';
import { outlasting } from '../../runtime/outage.ts';
import type { Scope } from '../../runtime/scope.ts';
import type { Session } from '../../runtime/session.ts';
import type { Db } from '../../warehouse/database.ts';
import { followsAnything, trackedInPart } from '../../warehouse/pipeline/followed.ts';
import { reopenBuckets } from '../../warehouse/pipeline/ledger.ts';
import { pruneRecords } from '../../warehouse/pipeline/prune.ts';
import type { ChannelRun } from '../../warehouse/pipeline/runs.ts';
import { isWorkerRunning } from '../../warehouse/pipeline/schedules.ts';
import { readSettings } from '../../warehouse/pipeline/settings.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import { concerning, problemsAt } from '../../warehouse/reporting/problems.ts';
import { freshnessOf } from '../../warehouse/reporting/status.ts';
import { buildAnalysisIndexesIfQuick } from '../../warehouse/youtube/analysis-indexes.ts';
import { admit, admitTheRest, joined, scheduleNotice } from '../admission.ts';
import { type ChannelOptions, NO_CHANNELS, NOTHING_FOLLOWED, namedChannels } from '../choose-channels.ts';
import { createProgress, roundProgress, runProgress } from '../progress.ts';
import { EXIT, type Handler, type Result } from '../run.ts';
import { summariseSync } from '../sync-summary.ts';

interface SyncOptions extends ChannelOptions {
  only?: Resource[];
  wait?: boolean;
  strict?: boolean;
  retry?: true;
  changed?: boolean;
  /** For `videos sync`. */
  onlyFollowed?: boolean;
  since?: string;
  until?: string;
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
  const { only, wait, retry, changed = false, onlyFollowed } = options;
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
    const first = onlyFollowed
      ? await admitChannels(context, [])
      : await admit(context, named.references, request, changed);
    const isOfAll = kind === 'sync' && named.references.length === 0 && (only?.includes('videos') ?? true);
    const withFollowed = isOfAll && (await followsAnything(db));
    if (!withFollowed && first.channelIds.length + first.waiting.length + first.problems.length === 0)
      throw new SetupError(onlyFollowed ? NOTHING_FOLLOWED : NO_CHANNELS);
    return { request, first, withFollowed };
  });
  const { db } = engine.session;
  const { request, first, withFollowed } = engine.prepared;
  const { context } = engine;
  for (const { message } of named.problems) scope.say(message);
  const partial = async () => (withFollowed ? outlasting(scope, () => trackedInPart(db)) : []);
  const grant = await borrowedGrant(context, [...first.channelIds, ...(await partial())]);
  for (const line of [grant, scheduleNotice(first, only)]) if (line) scope.say(line);

  scope.whatGoesOn = async () =>
    (await isWorkerRunning(db))
      ? 'The run goes on in the worker that is running, and spends quota. `tubewell cancel` stops it and keeps its place.'
      : 'The next sync, or a worker, goes on from here.';

  async function load(
    given: Admission,
    withFollowed = false,
  ): Promise<{ admission: Admission; runs: ChannelRun[]; round?: RoundState | undefined }> {
    const admission = wait ? await admitTheRest(scope, context, given, changed) : given;
    for (const { error } of admission.problems) scope.say(error.message);
    const progress = createProgress();
    const onProgress = (runs: ChannelRun[]) => progress.show(runProgress(runs));
    const onRound = (round: RoundState) => progress.show(roundProgress(round));
    const lookedAt = { channelIds: changed ? admission.channelIds : [], withFollowed };
    const looked =
      withFollowed || lookedAt.channelIds.length > 0
        ? await runRound(engine, lookedAt, { wait, onProgress, onRound })
        : undefined;
    const plain = [...(changed ? [] : admission.channelIds), ...(retry && withFollowed ? await partial() : [])];
    const runs = distinctBy(
      [...(looked?.runs ?? []), ...(await runChannels(engine, plain, request, { wait, onProgress }))],
      (run) => run.channel_id,
    );
    const round = looked?.round;
    progress.clear();

    const moved = await outlasting(scope, () => movedHandles(context, admission));
    if (moved.length === 0) return { admission, runs, round };
    for (const { value } of moved)
      scope.say(`@${value} no longer names the channel that had it, which stays registered. Looking it up again.`);
    const holders = await outlasting(scope, () => admitChannels(context, moved, { isChangedOnly: changed }));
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
      round,
    };
  }
  const { admission, runs, round } = await load(first, withFollowed);
  const errors = [...named.problems, ...admission.problems.map(({ error }) => error)];
  for (const error of new Set([round, ...runs].flatMap((run) => run?.error ?? []))) scope.say(error);
  if (runs.every(({ status }) => status === 'done')) await outlasting(scope, () => tidyUp(scope, db));

  const freshness = await outlasting(scope, () =>
    freshnessOf(
      db,
      runs.map((run) => run.channel_id),
      new Date(),
    ),
  );
  const inPart = await partial();
  const problems = concerning(await outlasting(scope, () => problemsAt(db, new Date())), [
    ...admission.channelIds,
    ...inPart,
  ]);
  const askedFor = (channelId: string) =>
    (freshness.get(channelId) ?? []).filter(({ resource }) => only?.includes(resource) ?? true);
  const described = runs.map((run) => ({ ...run, resources: askedFor(run.channel_id) }));
  const lookedAt = [...(changed ? admission.channelIds : []), ...inPart];
  return summariseSync({
    lookOut: round && { round, channelIds: lookedAt },
    runs: described,
    errors,
    admission,
    problems,
    isStrict: options.strict ?? false,
  });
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
