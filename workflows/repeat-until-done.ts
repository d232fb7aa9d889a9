import { condition, defineSignal, setHandler, sleep } from '@temporalio/workflow';
import type { Progress } from '../activities/context.ts';
import { SLICES_PER_HISTORY } from './policies.ts';

/** Says that there may be new work or new quota: look again. */
export const wake = defineSignal('wake');

/** Repeats a time-boxed slice until it is done, sleeping when it says to. False means that the history is full. */
export async function repeatUntilDone(
  slice: (isLastTry: boolean) => Promise<Progress>,
  pausesMs: number[],
): Promise<boolean> {
  let isWoken = false;
  setHandler(wake, () => {
    isWoken = true;
  });
  let troubles = 0;
  for (let count = 0; count < SLICES_PER_HISTORY; count++) {
    isWoken = false;
    const progress = await slice(troubles >= pausesMs.length);
    if (progress.outcome === 'troubled') {
      if (progress.pages > 0) troubles = 0;
      await sleep(Math.max(progress.waitMs, pausesMs[troubles++] ?? 0));
      continue;
    }
    troubles = 0;
    if (progress.outcome === 'waiting') await condition(() => isWoken, Math.max(progress.waitMs, 1));
    if (progress.outcome === 'done' && !isWoken) return true;
  }
  return false;
}
