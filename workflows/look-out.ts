import { ApplicationFailure, continueAsNew, proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import type { Activities } from '../activities/index.ts';
import type { Obstacles } from '../activities/look-out/index.ts';
import type { Outcome } from '../activities/paging/loader.ts';
import { BOOKKEEPING, LOAD } from '../common/policies.ts';
import { failureOf } from './pass.ts';
import { Alarm, isHistoryFull } from './waiting.ts';

const { beginRound, finishRound } = proxyLocalActivities<Activities>(BOOKKEEPING);
const { readChannels, readStatistics, readFollowedPlaylists, readFollowedVideos } = proxyActivities<Activities>(LOAD);
const { chooseSyncs, chooseSweeps, startSyncs } = proxyActivities<Activities>(LOAD);

/** The order of a round. A step that fails or runs out of quota holds up only the channels that it did not reach. */
async function lookAround({ roundId, withFollowed }: { roundId: number; withFollowed: boolean }): Promise<Obstacles> {
  const obstacles: Obstacles = {};
  /** Repeats an activity's time boxes until it has ended, and says whether it did all its work. */
  async function step(activity: (roundId: number) => Promise<Outcome>): Promise<boolean> {
    try {
      let result = await activity(roundId);
      while (result.outcome === 'more') result = await activity(roundId);
      const { resumeAt } = result;
      if (resumeAt && (!obstacles.resumeAt || resumeAt < obstacles.resumeAt)) obstacles.resumeAt = resumeAt;
      return !resumeAt;
    } catch (error) {
      obstacles.failure ??= failureOf(error);
      return false;
    }
  }

  // What moved? One unit reads 50 channels, and the videos' counts have a bucket of their own.
  await step(readChannels);
  await step(readStatistics);

  // Single videos have no channel's sync to read them.
  if (withFollowed && (await step(readFollowedPlaylists))) await step(readFollowedVideos);

  // Only channels that have moved, or whose turn it is, get a workflow of their own.
  await step(chooseSyncs);
  await step(chooseSweeps);
  await step(startSyncs);
  return obstacles;
}

/** Serves the rounds that are asked for, one at a time. A warehouse has one of these, which sleeps through a spent bucket. */
export async function lookOut(): Promise<void> {
  const alarm = new Alarm();
  let failure: Obstacles['failure'];
  while (!isHistoryFull()) {
    alarm.hasRung = false;
    const round = await beginRound();
    if (round) {
      const obstacles = await lookAround(round);
      failure = obstacles.failure;
      await alarm.sleep(await finishRound(round.roundId, obstacles));
    } else if (!alarm.hasRung) {
      if (failure) throw ApplicationFailure.nonRetryable(failure.cause, failure.type);
      return;
    }
  }
  await continueAsNew<typeof lookOut>();
}
