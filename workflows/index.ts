import { ActivityFailure, continueAsNew, isCancellation, proxyActivities } from '@temporalio/workflow';
import type { Activities, ScheduledRun } from '../activities/index.ts';
import { BOOKKEEPING, CHAT_PAUSES_MS, SLICE, SYNC_PAUSES_MS } from './policies.ts';
import { repeatUntilDone } from './repeat-until-done.ts';

const { advanceChannel, captureChat, startScheduledRun } = proxyActivities<Activities>(SLICE);
const { failRun, failCapture } = proxyActivities<Activities>(BOOKKEEPING);

/** Postgres is what commands watch, so a failure is recorded there before the workflow ends with it. */
const recording = (record: () => Promise<void>) => async (error: unknown) => {
  if (error instanceof ActivityFailure && !isCancellation(error)) await record();
  throw error;
};

/** A channel has one of these at a time, so no two runs ever read the same page. What to do is in Postgres. */
export async function syncChannel(channelId: string): Promise<void> {
  const isDone = await repeatUntilDone((isLastTry) => advanceChannel({ channelId, isLastTry }), SYNC_PAUSES_MS).catch(
    recording(() => failRun(channelId)),
  );
  if (!isDone) await continueAsNew<typeof syncChannel>(channelId);
}

export async function captureLiveChat(videoId: string): Promise<void> {
  const isDone = await repeatUntilDone((isLastTry) => captureChat({ videoId, isLastTry }), CHAT_PAUSES_MS).catch(
    recording(() => failCapture(videoId)),
  );
  if (!isDone) await continueAsNew<typeof captureLiveChat>(videoId);
}

/** What a schedule starts. It only asks for the run, so a long backfill never makes the next one overlap. */
export async function runSchedule(run: ScheduledRun): Promise<void> {
  await startScheduledRun(run);
}
