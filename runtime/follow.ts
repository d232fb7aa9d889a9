import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { outlastingOutage } from '../warehouse/outage.ts';
import { addRequests, type ChannelRun, latestRuns } from '../warehouse/pipeline/runs.ts';
import type { SyncRequest } from '../warehouse/pipeline/tables.ts';
import { type CaptureState, captureState } from '../warehouse/reporting/status.ts';
import type { Engine } from './engine.ts';
import type { Temporal, WorkflowName } from './temporal.ts';

const ENSURE_EVERY_MS = 5000;

/** A few at a time. One that fails is made up for by the next `ensure`, so its error is only returned. */
export async function forEachWorkflow(
  temporal: Temporal,
  verb: 'wake' | 'ensure',
  workflow: WorkflowName,
  subjects: string[],
): Promise<unknown[]> {
  const results = await pLimit(8).map(subjects, (subject) =>
    temporal[verb](workflow, subject).then(
      () => [],
      (error: unknown) => [error],
    ),
  );
  return results.flat();
}

export interface Watch<State> {
  workflow: WorkflowName;
  subjects: string[];
  read(): Promise<State>;
  /** The subjects that are still being waited for. */
  unsettled(state: State): string[];
  onProgress?: ((state: State) => void) | undefined;
  everyMs: number;
}

/** Wakes workflows and watches Postgres until they settle. Temporal is never asked, so its store may vanish meanwhile. */
export async function follow<State>({ temporal, worker, session }: Engine, watch: Watch<State>): Promise<State> {
  const { signal } = session.scope;
  let failure: { error: unknown } | undefined;
  worker.ended.catch((error: unknown) => {
    failure = { error };
  });
  let unwoken = (await forEachWorkflow(temporal, 'wake', watch.workflow, watch.subjects)).length;
  let ensuredAt = Date.now();
  let sliceEnded: Promise<unknown>;
  for (; !failure; await Promise.race([sleep(watch.everyMs, undefined, { signal }), sliceEnded])) {
    // For a few subjects, the end of a slice here is worth a look at once.
    sliceEnded = watch.subjects.length > 20 ? new Promise(() => {}) : worker.nextSliceEnd();
    const state = await outlastingOutage(watch.read, signal);
    const unsettled = watch.unsettled(state);
    if (unsettled.length === 0) return state;
    watch.onProgress?.(state);
    if (Date.now() - ensuredAt < Math.max(ENSURE_EVERY_MS, unsettled.length * 100)) continue;
    const errors = await forEachWorkflow(temporal, unwoken > 0 ? 'wake' : 'ensure', watch.workflow, unsettled);
    if (unwoken > 0) unwoken = errors.length;
    ensuredAt = Date.now();
  }
  throw failure.error;
}

export interface RunOptions<State> {
  /** Sleep through a pause for quota. */
  wait?: boolean | undefined;
  onProgress?: (state: State) => void;
}

/** Asks for a run of each channel, and returns them once each is done, failed or paused. */
export async function runChannels(
  engine: Engine,
  channelIds: string[],
  request: SyncRequest,
  options: RunOptions<ChannelRun[]> = {},
): Promise<ChannelRun[]> {
  const { db } = engine.session;
  const requestIds = await outlastingOutage(() => addRequests(db, channelIds, request), engine.session.scope.signal);
  const isOpen = ({ is_queued, status }: ChannelRun) =>
    is_queued || status === 'running' || (status === 'paused' && options.wait);
  return follow(engine, {
    workflow: 'syncChannel',
    subjects: channelIds,
    read: () => latestRuns(db, channelIds, requestIds),
    unsettled: (runs) => runs.filter(isOpen).map((run) => run.channel_id),
    onProgress: options.onProgress,
    everyMs: Math.min(250 + channelIds.length, 2000),
  });
}

/** Returns once the chat has ended, or its recording has failed or paused. */
export function followCapture(
  engine: Engine,
  videoId: string,
  options: RunOptions<CaptureState>,
): Promise<CaptureState> {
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
  while (Date.now() < time.getTime()) await sleep(Math.min(time.getTime() - Date.now(), 60_000), undefined, { signal });
}
