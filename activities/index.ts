import { setMaxListeners } from 'node:events';
import { Context as Activity } from '@temporalio/activity';
import { codeOf, messageOf } from '../common/errors.ts';
import type { Pacing } from '../common/policies.ts';
import { RESOURCES, type Resource } from '../resources/index.ts';
import { isOutage } from '../warehouse/outage.ts';
import { YouTubeError } from '../youtube/errors.ts';
import { activityNameOf, type LoadActivityName, loaderFor } from './activity-names.ts';
import { Attempt } from './attempt.ts';
import { createChores, type ScheduledRun, type Wake } from './chores.ts';
import type { Context } from './context.ts';
import { type Failure, failRun, finishRun } from './finish-run.ts';
import { createLookOut } from './look-out/index.ts';
import { runLoader } from './paging/loader.ts';
import type { Part } from './paging/time-box.ts';
import { createPlanner } from './plan-sync.ts';
import { recordChat } from './record-chat/index.ts';

const HEARTBEAT_EVERY_MS = 2000;

export interface WorkerHooks {
  /** Aborts when the worker is asked to stop. */
  stopping: AbortSignal;
  /** A run or a recording may have ended or paused. */
  onSettled(): void;
  wake: Wake;
}

export function createActivities(context: Context, hooks: WorkerHooks) {
  /** Runs an attempt: it heartbeats its tally, is told when to stop, and fails in terms that Temporal may keep. */
  async function attempting<Result>(pacing: Pacing, work: (attempt: Attempt) => Promise<Result>): Promise<Result> {
    const activity = Activity.current();
    const stop = new AbortController();
    // Every call in flight listens to it.
    setMaxListeners(0, stop.signal);
    const abort = () => stop.abort();
    for (const signal of [hooks.stopping, activity.cancellationSignal]) signal.addEventListener('abort', abort);
    if (hooks.stopping.aborted) abort();
    const { activityType, workflowExecution, heartbeatDetails, isLocal, attempt: number } = activity.info;
    // A local activity has no heartbeats to carry its tally.
    const earlier = isLocal ? { pages: 0, rows: 0, failures: number - 1 } : heartbeatDetails;
    const attempt = new Attempt(stop.signal, pacing, earlier);
    const timer = setInterval(() => activity.heartbeat(attempt.tally), HEARTBEAT_EVERY_MS);
    try {
      return await work(attempt);
    } catch (error) {
      const { tally } = attempt;
      activity.heartbeat({ ...tally, failures: tally.failures + (isOutage(error) ? 0 : 1) });
      if (isOutage(error)) context.sayAway('Postgres');
      else if (!(error instanceof YouTubeError))
        context.log.error({ activityType, ...workflowExecution, code: codeOf(error) }, messageOf(error));
      throw attempt.failureFor(error);
    } finally {
      clearInterval(timer);
      hooks.stopping.removeEventListener('abort', abort);
    }
  }

  const { load, chat } = context.pacing;
  const plan = createPlanner(context);
  /** Commands watch Postgres, so a run that cannot go on must say so there. */
  const keepingBooks = <Result>(channelId: string, work: () => Promise<Result>) =>
    attempting(load, (attempt) =>
      work().catch(async (error) => {
        if (attempt.isFinal(error)) await failRun(context, channelId, error);
        throw error;
      }),
    );
  const loading = (resource: Resource) => (channelId: string, part: Part) =>
    attempting(load, (attempt) => runLoader(context, resource, loaderFor(resource), channelId, part, attempt));
  const loads = Object.fromEntries(RESOURCES.map((resource) => [activityNameOf(resource), loading(resource)]));
  const chores = createChores(context, hooks.wake);
  const attempted = (chore: typeof chores.startScheduledRun) => (run: ScheduledRun) =>
    attempting(load, () => chore(run));

  const lookOut = createLookOut(context, hooks.wake, (work) => attempting(load, work));

  return {
    ...lookOut,
    finishRound: (...input: Parameters<typeof lookOut.finishRound>) =>
      lookOut.finishRound(...input).finally(hooks.onSettled),
    planSync: (channelId: string, pass: number) => keepingBooks(channelId, () => plan(channelId, pass)),
    ...(loads as Record<LoadActivityName, ReturnType<typeof loading>>),
    finishRun: (channelId: string, failures: Failure[], resumeAt?: string) =>
      keepingBooks(channelId, () => finishRun(context, channelId, failures, resumeAt)).finally(hooks.onSettled),
    recordChat: (videoId: string) =>
      attempting(chat, (attempt) => recordChat(context, videoId, attempt)).finally(hooks.onSettled),
    ...(Object.fromEntries(Object.entries(chores).map(([name, chore]) => [name, attempted(chore)])) as typeof chores),
  };
}

export type Activities = ReturnType<typeof createActivities>;
