import { condition, defineSignal, setHandler, workflowInfo } from '@temporalio/workflow';
import type { Outcome } from '../activities/paging/loader.ts';
import { LONGEST_HISTORY } from '../common/policies.ts';

export const isHistoryFull = () => workflowInfo().historyLength > LONGEST_HISTORY;

/** Hears the `wake` signal, which says that there may be new work or new quota. */
export class Alarm {
  /** Clear it just before looking at Postgres, so that no later change is missed. */
  hasRung = false;

  constructor() {
    setHandler(defineSignal('wake'), () => {
      this.hasRung = true;
    });
  }

  /** A durable timer that the signal ends early. */
  async sleep({ pauseMs = 0, resumeAt }: Outcome): Promise<void> {
    if (pauseMs > 0)
      await condition(() => this.hasRung, pauseMs, resumeAt ? { summary: `Waiting for quota until ${resumeAt}` } : {});
  }

  ringsBefore(work: Promise<unknown>): Promise<boolean> {
    return Promise.race([condition(() => this.hasRung).then(() => true), work.then(() => false)]);
  }
}
