import pLimit from 'p-limit';
import type { Resource } from '../../resources/index.ts';
import { channelsToWake } from '../../warehouse/pipeline/round-channels.ts';
import { failOpenRounds, isRoundDue, resumeRound, runningRound, settleRound } from '../../warehouse/pipeline/rounds.ts';
import { type Attempt, explainFailure } from '../attempt.ts';
import type { Wake } from '../chores.ts';
import type { Context } from '../context.ts';
import type { Failure } from '../finish-run.ts';
import type { Outcome } from '../paging/loader.ts';
import { readChannels } from './channels.ts';
import { chooseSweeps, chooseSyncs } from './choose.ts';
import { readFollowedPlaylists, readFollowedVideos } from './followed.ts';
import { runStep, type Step } from './look.ts';
import { readStatistics } from './statistics.ts';

/** What stopped a round's steps, if anything did. */
export interface Obstacles {
  resumeAt?: string;
  failure?: Omit<Failure, 'resource'>;
}

async function finishRound(context: Context, roundId: number, { resumeAt, failure }: Obstacles): Promise<Outcome> {
  const { db } = context.warehouse;
  const round = await runningRound(db, roundId);
  if (!round) return { outcome: 'done' };
  const resume_at = resumeAt && !failure ? new Date(resumeAt) : null;
  // A step that Temporal gave up on could record nothing.
  const unrecorded = failure &&
    !round.error && {
      error: `The look-out failed, as ${failure.cause}. Nothing is lost: run it again.`,
      error_reason: failure.type,
    };
  const status = failure ? 'failed' : resume_at ? 'paused' : 'done';
  await settleRound(
    db,
    { ...round, ...unrecorded, status, resume_at, needs_setup: failure?.type === 'NeedsSetup' },
    context.now(),
  );
  // A round that was asked for meanwhile takes over at once.
  if (!resume_at || (await isRoundDue(db, context.now()))) return { outcome: 'done' };
  return { outcome: 'outOfQuota', resumeAt: resume_at.toISOString(), pauseMs: +resume_at - +context.now() };
}

/** The activities of workflows/look-out.ts. `attempting` runs one attempt of an activity. */
export function createLookOut(
  context: Context,
  wake: Wake,
  attempting: <Result>(work: (attempt: Attempt) => Promise<Result>) => Promise<Result>,
) {
  const activityOf = (step: Step, resource: Resource) => (roundId: number) =>
    attempting((attempt) => runStep(context, roundId, attempt, step, resource));
  /** Commands watch Postgres, so a round that cannot even begin or end must say so there. */
  const keepingBooks = <Result>(work: () => Promise<Result>) =>
    attempting((attempt) =>
      work().catch(async (error) => {
        if (attempt.isFinal(error)) await failOpenRounds(context.warehouse.db, explainFailure(error), context.now());
        throw error;
      }),
    );
  const startSyncs: Step = async ({ db, round }) => {
    await pLimit(8).map(await channelsToWake(db, round.round_id), (channelId) => wake('syncChannel', channelId));
    return false;
  };
  return {
    beginRound: () => keepingBooks(() => resumeRound(context.warehouse.db, context.now())),
    readChannels: activityOf(readChannels, 'channel'),
    readStatistics: activityOf(readStatistics, 'videos'),
    readFollowedPlaylists: activityOf(readFollowedPlaylists, 'playlists'),
    readFollowedVideos: activityOf(readFollowedVideos, 'videos'),
    chooseSyncs: activityOf(chooseSyncs, 'channel'),
    chooseSweeps: activityOf(chooseSweeps, 'channel'),
    startSyncs: activityOf(startSyncs, 'channel'),
    finishRound: (roundId: number, obstacles: Obstacles) =>
      keepingBooks(() => finishRound(context, roundId, obstacles)),
  };
}
