import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE } from '../common/time.ts';
import { watchDisk } from '../servers/disk.ts';
import { type CaptureState, captureState } from '../warehouse/pipeline/captures.ts';
import { runsSoFar, takeUpWork } from '../warehouse/pipeline/round-runs.ts';
import { askForRound, type RoundRequest, roundFrom } from '../warehouse/pipeline/rounds.ts';
import { addRequests, type ChannelRun, latestRuns, runsById } from '../warehouse/pipeline/runs.ts';
import type { SyncRequest } from '../warehouse/pipeline/tables.ts';
import type { Engine } from './engine.ts';
import { outlasting } from './outage.ts';
import type { WorkflowName } from './temporal.ts';

const ENSURE_EVERY_MS = 5000;

interface Watch<State> {
  workflow: WorkflowName;
  subjects: string[];
  read(): Promise<State>;
  /** The subjects that are still being waited for. */
  unsettled(state: State): string[];
  onProgress?: ((state: State) => void) | undefined;
  everyMs: number;
}

/** Wakes the workflows, and whenever none has settled for a while, starts any that Temporal has lost. It ends only by throwing. */
async function keepRunning(
  { temporal, session }: Engine,
  workflow: WorkflowName,
  unsettled: () => string[],
  signal: AbortSignal,
): Promise<never> {
  const scope = { sayAway: session.scope.sayAway, signal };
  await outlasting(scope, () => temporal.forAll('wake', workflow, unsettled()));
  for (;;) {
    const before = unsettled().length;
    await sleep(Math.max(ENSURE_EVERY_MS, before * 100), undefined, { signal });
    if (unsettled().length === before) await outlasting(scope, () => temporal.forAll('ensure', workflow, unsettled()));
  }
}

/** Runs workflows until Postgres shows them settled. Temporal is never asked, so its store may vanish meanwhile. */
async function follow<State>(engine: Engine, watch: Watch<State>): Promise<State> {
  const { worker, session } = engine;
  let unsettled = watch.subjects;
  const over = new AbortController();
  const { DATABASE_URL, TEMPORAL_ADDRESS, TUBEWELL_HOME } = session.config;
  // The embedded servers would be waited for in vain.
  const filling = DATABASE_URL && TEMPORAL_ADDRESS ? [] : [watchDisk(TUBEWELL_HOME, over.signal)];
  const failing = Promise.race([
    keepRunning(engine, watch.workflow, () => unsettled, over.signal),
    worker.ended,
    ...filling,
  ]);
  failing.catch(() => {});
  try {
    for (;;) {
      // When few are left, one that settles in this process is worth a look at once.
      const settling = unsettled.length <= 20 ? [worker.nextSettling()] : [];
      const state = await Promise.race([outlasting(session.scope, watch.read), ...filling]);
      unsettled = watch.unsettled(state);
      if (unsettled.length === 0) return state;
      watch.onProgress?.(state);
      await Promise.race([sleep(watch.everyMs, undefined, { signal: session.scope.signal }), failing, ...settling]);
    }
  } finally {
    over.abort();
  }
}

export interface RunOptions<State> {
  /** Sleep through a pause for quota. */
  wait?: boolean | undefined;
  onProgress?: (state: State) => void;
}

const openChannels = (runs: ChannelRun[], { wait }: RunOptions<ChannelRun[]>) =>
  runs
    .filter(({ is_queued, status }) => is_queued || status === 'running' || (status === 'paused' && wait))
    .map((run) => run.channel_id);

/** What following runs has in common, whether they are found by channel or by id. */
const watchingRuns = (count: number, options: RunOptions<ChannelRun[]>) => ({
  workflow: 'syncChannel' as const,
  unsettled: (runs: ChannelRun[]) => openChannels(runs, options),
  onProgress: options.onProgress,
  everyMs: Math.min(250 + count, 2000),
});

function followRuns(
  engine: Engine,
  channelIds: string[],
  requestIds: number[],
  options: RunOptions<ChannelRun[]>,
  subjects = channelIds,
) {
  const read = () => latestRuns(engine.session.db, channelIds, requestIds);
  return follow(engine, { ...watchingRuns(channelIds.length, options), subjects, read });
}

/** Asks for a run of each channel, and returns them once each is done, failed or paused. */
export async function runChannels(
  engine: Engine,
  channelIds: string[],
  request: SyncRequest,
  options: RunOptions<ChannelRun[]> = {},
): Promise<ChannelRun[]> {
  const { db, scope } = engine.session;
  return followRuns(engine, channelIds, await outlasting(scope, () => addRequests(db, channelIds, request)), options);
}

/** Returns these runs once each is done, failed or paused. */
export async function followRunsById(engine: Engine, runIds: readonly string[], options: RunOptions<ChannelRun[]>) {
  const read = () => runsById(engine.session.db, runIds);
  return follow(engine, {
    ...watchingRuns(runIds.length, options),
    subjects: openChannels(await read(), options),
    read,
  });
}

export type RoundState = Awaited<ReturnType<typeof roundFrom>>;

/**
 * Asks for a round of the look-out. It returns the round, with the runs that its channels have had since or were in the
 * middle of, once each is done, failed or paused. Runs that were paused before are woken, since no worker may be there to do it.
 */
export async function runRound(
  engine: Engine,
  request: RoundRequest,
  options: RunOptions<ChannelRun[]> & { onRound?: (round: RoundState) => void } = {},
) {
  const { db, scope } = engine.session;
  const before = await outlasting(scope, () => runsSoFar(db));
  const roundId = await outlasting(scope, () => askForRound(db, request));
  const round = await follow(engine, {
    workflow: 'lookOut',
    subjects: [''],
    read: () => roundFrom(db, roundId),
    unsettled: ({ status, finished_at }) => (finished_at || (status === 'paused' && !options.wait) ? [] : ['']),
    onProgress: options.onRound,
    everyMs: 500,
  });
  const { channelIds, requestIds, unwoken } = await outlasting(scope, () =>
    takeUpWork(db, request, before, engine.context.now()),
  );
  return { round, runs: await followRuns(engine, channelIds, requestIds, options, unwoken) };
}

/** Returns once the chat has ended, or its recording has failed or paused. */
export function followCapture(engine: Engine, videoId: string, options: RunOptions<CaptureState>) {
  return follow(engine, {
    workflow: 'captureLiveChat',
    subjects: [videoId],
    read: () => captureState(engine.session.db, videoId),
    unsettled: ({ status }) => (status === 'running' || (status === 'paused' && options.wait) ? [videoId] : []),
    onProgress: options.onProgress,
    everyMs: 500,
  });
}

/** Goes by the clock, since a timer stands still while a laptop sleeps. */
export async function waitUntil(time: Date, signal: AbortSignal): Promise<void> {
  while (Date.now() < time.getTime()) await sleep(Math.min(time.getTime() - Date.now(), MINUTE), undefined, { signal });
}
