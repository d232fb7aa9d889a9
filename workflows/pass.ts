import {
  ActivityFailure,
  type ActivityInterfaceFor,
  ApplicationFailure,
  isCancellation,
  sleep,
} from '@temporalio/workflow';
import type { FailureType } from '../activities/attempt.ts';
import type { Failure } from '../activities/finish-run.ts';
import type { Activities } from '../activities/index.ts';
import type { LoadResult } from '../activities/paging/loader.ts';
import type { Part } from '../activities/paging/time-box.ts';
import type { Plan } from '../activities/plan-sync.ts';
import type { Resource } from '../resources/index.ts';
import type { Progress } from './progress.ts';
import { isHistoryFull } from './waiting.ts';

type LoadActivity = ActivityInterfaceFor<Activities>['loadVideos'];

/** Loads a part of a resource, if it is due. False if it could not be finished: it failed, or quota ran out. */
export type Load = (resource: Resource, activity: LoadActivity, part?: Part) => boolean | Promise<boolean>;

export function failureOf(error: unknown): Omit<Failure, 'resource'> {
  if (!(error instanceof ActivityFailure) || isCancellation(error)) throw error;
  const { cause } = error;
  if (cause instanceof ApplicationFailure) return { type: cause.type as FailureType, cause: cause.message };
  return { type: 'InternalError', cause: 'its workers kept going silent' };
}

/** A pass is one trip through `loadInOrder`. If two passes want the same resource, they take turns at it, a time box each. */
export class Passes {
  readonly #turns: Partial<Record<Resource, Promise<unknown>>> = {};

  constructor(
    private readonly channelId: string,
    private readonly progress: Progress,
  ) {}

  /** If a pass is already running, this one loads only the resources that the new request names, and those that wait for quota. */
  begin({ due, requested, fresh }: Plan, isJoining: boolean): Load {
    const { progress } = this;
    const own = due.filter((resource) => !isJoining || requested.includes(resource) || progress.of(resource).resumeAt);
    // A pass that runs alone starts with no failures and no waits left over from earlier ones.
    const settled = isJoining ? [] : (Object.keys(progress.resources) as Resource[]);
    for (const resource of settled) progress.update(resource, { state: 'done' });
    for (const resource of own)
      if (progress.of(resource).state !== 'loading') progress.update(resource, { state: 'due' });

    return (resource, activity, part = 'all') => {
      const { state, toSweep } = progress.of(resource);
      const isWanted =
        part === 'new' ? fresh.includes(resource) : part !== 'sweep' || (state === 'done' && toSweep > 0);
      return own.includes(resource) && isWanted ? this.#repeat(resource, activity, part) : true;
    };
  }

  /** Runs time boxes of the resource until the part is loaded, and says whether it was. */
  async #repeat(resource: Resource, activity: LoadActivity, part: Part): Promise<boolean> {
    for (;;) {
      const timeBox = () => this.#timeBox(resource, activity, part);
      const turn = this.#turns[resource]?.then(timeBox) ?? timeBox();
      this.#turns[resource] = turn;
      const result = await turn;
      if (result?.outcome !== 'more') return result?.outcome === 'done';
      if (result.pauseMs) await sleep(result.pauseMs, { summary: `${resource} waits for its turn` });
    }
  }

  /** Runs the activity once, with Temporal's retries. Undefined if the resource has failed, or the workflow must continue as new. */
  async #timeBox(resource: Resource, activity: LoadActivity, part: Part): Promise<LoadResult | undefined> {
    const { progress } = this;
    if (isHistoryFull() || progress.of(resource).failure) return undefined;
    progress.update(resource, { state: 'loading', part });
    try {
      const result = await activity.executeWithOptions(part === 'all' ? {} : { summary: part }, [this.channelId, part]);
      const { outcome, isFinished, resumeAt, left, toSweep } = result;
      const { pages, rows } = progress.of(resource);
      const isOver = isFinished || part === 'sweep';
      const states = { more: 'loading', outOfQuota: 'waitingForQuota', done: isOver ? 'done' : 'due' } as const;
      const counts = { pages: pages + result.pages, rows: rows + result.rows, left, toSweep };
      progress.update(resource, { ...counts, state: states[outcome], resumeAt });
      return result;
    } catch (error) {
      progress.update(resource, { state: 'failed', failure: failureOf(error) });
      return undefined;
    }
  }
}
