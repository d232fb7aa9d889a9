import { admitChannels, checkCredentialsForSync } from '../../activities/channels/admit.ts';
import { borrowedGrant } from '../../activities/channels/borrowed-grant.ts';
import { SetupError } from '../../common/errors.ts';
import { parseRange } from '../../inputs/dates.ts';
import type { Resource } from '../../resources/index.ts';
import { alertAfterCommand } from '../../runtime/alerts/index.ts';
import { startEngine } from '../../runtime/engine.ts';
import { outlasting } from '../../runtime/outage.ts';
import type { Scope } from '../../runtime/scope.ts';
import type { Session } from '../../runtime/session.ts';
import type { Db } from '../../warehouse/database.ts';
import { followsAnything, trackedInPart } from '../../warehouse/pipeline/followed.ts';
import { reopenBuckets } from '../../warehouse/pipeline/ledger.ts';
import { pruneRecords } from '../../warehouse/pipeline/prune.ts';
import { isWorkerRunning } from '../../warehouse/pipeline/schedules.ts';
import { readSettings } from '../../warehouse/pipeline/settings.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import { concerning, problemsAt } from '../../warehouse/reporting/problems.ts';
import { freshnessOf } from '../../warehouse/reporting/status.ts';
import { buildAnalysisIndexesIfQuick } from '../../warehouse/youtube/analysis-indexes.ts';
import { admit, scheduleNotice } from '../admission.ts';
import { type ChannelOptions, NO_CHANNELS, NOTHING_FOLLOWED, namedChannels } from '../choose-channels.ts';
import { EXIT, type Handler, type Result } from '../run.ts';
import { summariseSync } from '../sync-summary.ts';
import { syncAdmitted } from '../sync-work.ts';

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
    const isOfAll = kind === 'sync' && named.references.length === 0 && !only;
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

  const { admission, runs, round } = await syncAdmitted(engine, first, {
    request,
    isChangedOnly: changed,
    withFollowed,
    wait,
  });
  const errors = [...named.problems, ...admission.problems.map(({ error }) => error)];
  for (const error of new Set([round, ...runs].flatMap((run) => run?.error ?? []))) scope.say(error);
  if (runs.every(({ status }) => status === 'done')) await outlasting(scope, () => tidyUp(scope, db));

  const synced = runs.map((run) => run.channel_id);
  const freshness = await outlasting(scope, () => freshnessOf(db, synced, new Date()));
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
