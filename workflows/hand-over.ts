// Workflows that release 0.1.0 began repeated one activity. This replays their commands; the activity now answers
// `handOver`, and they continue as today's workflow, from the same cursors.

import {
  ActivityFailure,
  condition,
  isCancellation,
  makeContinueAsNewFunc,
  proxyActivities,
  sleep,
  workflowInfo,
} from '@temporalio/workflow';
import { LOAD } from '../common/policies.ts';
import { Alarm, chatQueueOf } from './waiting.ts';

type Slice = () => Promise<{ outcome: 'done' | 'more' | 'waiting' | 'troubled' | 'handOver'; waitMs: number }>;
const former = proxyActivities<Record<'advanceChannel' | 'captureChat' | 'failRun' | 'failCapture', Slice>>(LOAD);

async function handOver(subject: string, slice: Slice, fail: Slice, taskQueue: string): Promise<void> {
  const alarm = new Alarm();
  for (let slices = 0; slices < 100; slices++) {
    alarm.hasRung = false;
    const { outcome, waitMs } = await slice().catch(async (error) => {
      if (error instanceof ActivityFailure && !isCancellation(error)) await fail();
      throw error;
    });
    if (outcome === 'handOver') break;
    if (outcome === 'troubled') await sleep(Math.max(waitMs, 1));
    if (outcome === 'waiting') await condition(() => alarm.hasRung, Math.max(waitMs, 1));
    if (outcome === 'done' && !alarm.hasRung) return;
  }
  await makeContinueAsNewFunc({ taskQueue })(subject, {});
}

export const handOverSync = (channelId: string) =>
  handOver(channelId, former.advanceChannel, former.failRun, workflowInfo().taskQueue);

export const handOverChat = (videoId: string) =>
  handOver(videoId, former.captureChat, former.failCapture, chatQueueOf(workflowInfo().taskQueue));
