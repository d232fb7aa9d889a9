import type { Admission } from '../../activities/channels/admit.ts';
import type { Db } from '../../warehouse/database.ts';
import { trackedInPart } from '../../warehouse/pipeline/followed.ts';
import { pruneRecords } from '../../warehouse/pipeline/prune.ts';
import type { Round } from '../../warehouse/pipeline/rounds.ts';
import type { ChannelRun } from '../../warehouse/pipeline/runs.ts';
import { isWorkerRunning } from '../../warehouse/pipeline/schedules.ts';
import { bearsOnData, concerning, type Problem, problemsAt } from '../../warehouse/reporting/problems.ts';
import { type Freshness, freshnessOf } from '../../warehouse/reporting/status.ts';
import { buildAnalysisIndexesIfQuick } from '../../warehouse/youtube/analysis-indexes.ts';
import type { Engine } from '../engine.ts';
import { type Verdict, verdictOf } from '../failure.ts';
import { outlasting } from '../outage.ts';
import type { Scope } from '../scope.ts';
import type { PreparedSync } from './prepare.ts';
import { syncAdmitted, type Watcher } from './work.ts';

export interface SyncOutcome {
  runs: (ChannelRun & { resources: Freshness[] })[];
  /** Channels that could not be read or found. */
  errors: Error[];
  admission: Admission;
  /** The problems of these channels, and of the whole warehouse. */
  problems: Problem[];
  isStrict: boolean;
  lookOut?: { round: Round; channelIds: string[] } | undefined;
}

/** Under cron no worker does the chores. */
async function tidyUp({ say }: Scope, db: Db): Promise<void> {
  if (await isWorkerRunning(db)) return;
  await pruneRecords(db, new Date());
  if (!(await buildAnalysisIndexesIfQuick(db)))
    say('Comments are not indexed for search and analysis yet. Run `tubewell migrate` once, or `tubewell up`.');
}

/** Runs a prepared sync or backfill until each channel is done, has failed, or has paused for quota. */
export async function completeSync(engine: Engine, prepared: PreparedSync, watcher: Watcher): Promise<SyncOutcome> {
  const { db, scope } = engine.session;
  const { request, withFollowed, unreadable } = prepared;
  const { only, wait, changed = false, strict = false } = prepared.options;
  const work = { request, isChangedOnly: changed, withFollowed, wait, watcher };
  const { admission, runs, round } = await syncAdmitted(engine, prepared.admission, work);
  for (const error of new Set([round, ...runs].flatMap((run) => run?.error ?? []))) scope.say(error);
  if (runs.every(({ status }) => status === 'done')) await outlasting(scope, () => tidyUp(scope, db));

  const synced = runs.map((run) => run.channel_id);
  const freshness = await outlasting(scope, () => freshnessOf(db, synced, new Date()));
  const inPart = withFollowed ? await outlasting(scope, () => trackedInPart(db)) : [];
  const problems = await outlasting(scope, () => problemsAt(db, new Date()));
  const askedFor = (channelId: string) =>
    (freshness.get(channelId) ?? []).filter(({ resource }) => only?.includes(resource) ?? true);
  return {
    lookOut: round && { round, channelIds: [...(changed ? admission.channelIds : []), ...inPart] },
    runs: runs.map((run) => ({ ...run, resources: askedFor(run.channel_id) })),
    errors: [...unreadable, ...admission.problems.map(({ error }) => error)],
    admission,
    problems: concerning(problems, [...admission.channelIds, ...inPart]),
    isStrict: strict,
  };
}

function verdictOfRun({ status, error, needs_setup }: ChannelRun | Round): Verdict {
  if (status === 'done') return 'done';
  if (status === 'paused' && !error) return 'paused';
  return needs_setup ? 'setup' : 'failed';
}

/** A failure outranks wrong usage, which outranks a pause. */
const RANKS = ['failed', 'setup', 'paused'] as const;

export function verdictOfSync({ runs, lookOut, errors, problems, isStrict, admission }: Judged): Verdict {
  const works = [...runs, ...(lookOut ? [lookOut.round] : [])];
  const verdicts = [...works.map(verdictOfRun), ...errors.map(verdictOf)];
  if (isStrict && works.length > 0 && problems.some(bearsOnData)) verdicts.push('failed');
  if (admission?.resumeAt) verdicts.push('paused');
  return RANKS.find((rank) => verdicts.includes(rank)) ?? 'done';
}

/** What a verdict goes by. */
export type Judged = Pick<SyncOutcome, 'errors' | 'problems'> &
  Partial<Pick<SyncOutcome, 'admission' | 'isStrict' | 'lookOut'>> & { runs: ChannelRun[] };
