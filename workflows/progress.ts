import { defineQuery, setCurrentDetails, setHandler } from '@temporalio/workflow';
import type { Failure } from '../activities/finish-run.ts';
import type { LoadResult } from '../activities/paging/loader.ts';
import type { Part } from '../activities/paging/time-box.ts';
import type { Resource } from '../resources/index.ts';

export interface ResourceProgress extends Pick<LoadResult, 'pages' | 'rows' | 'left' | 'toSweep'> {
  state: 'due' | 'loading' | 'waitingForQuota' | 'done' | 'failed';
  /** What is being loaded, or was last. */
  part?: Part;
  resumeAt?: string | undefined;
  failure?: Omit<Failure, 'resource'> | undefined;
}

export type RunProgress = Partial<Record<Resource, ResourceProgress>>;

function describe([resource, { state, part, resumeAt, failure, pages, rows, left }]: [Resource, ResourceProgress]) {
  const doing = state === 'loading' && part !== 'all' ? `loading (${part})` : state;
  const how = resumeAt ? `waiting for quota until ${resumeAt}` : failure ? `failed, as ${failure.cause}` : doing;
  return `- **${resource}**: ${how}. Pages read: ${pages}, rows written: ${rows}, listings left: ${left}.`;
}

/** How each resource of a run stands. The `progress` query gives it, and Temporal's UI shows it as the current details. */
export class Progress {
  constructor(readonly resources: RunProgress) {
    setHandler(defineQuery<RunProgress>('progress'), () => resources, { description: 'How each resource stands' });
  }

  get #all() {
    return Object.entries(this.resources) as [Resource, ResourceProgress][];
  }

  of(resource: Resource): ResourceProgress {
    return this.resources[resource] ?? { state: 'due', pages: 0, rows: 0, left: 0, toSweep: 0 };
  }

  update(resource: Resource, change: Partial<ResourceProgress>): void {
    this.resources[resource] = { ...this.of(resource), resumeAt: undefined, failure: undefined, ...change };
    setCurrentDetails(this.#all.map(describe).join('\n'));
  }

  get failures(): Failure[] {
    return this.#all.flatMap(([resource, { failure }]) => (failure ? { resource, ...failure } : []));
  }

  /** The soonest time at which a resource that waits for quota may go on. */
  get resumeAt(): string | undefined {
    return this.#all.flatMap(([, { resumeAt }]) => resumeAt ?? []).sort()[0];
  }
}
