import { proxyActivities } from '@temporalio/workflow';
import type { createChores, ScheduledRun } from '../activities/chores.ts';
import type { Activities } from '../activities/index.ts';
import { CHORE, LOAD } from '../common/policies.ts';

// What Temporal's schedules start.

const { startScheduledRun } = proxyActivities<Activities>(LOAD);
const chores =
  proxyActivities<Record<Exclude<keyof ReturnType<typeof createChores>, 'startScheduledRun'>, () => Promise<void>>>(
    CHORE,
  );

/** A user's schedule: a channel's sync or backfill, a round of the look-out, or retention. */
export const runSchedule = (run: ScheduledRun) => startScheduledRun(run);

export const admitWaitingChannels = () => chores.admitWaitingChannels();
export const tidy = () => chores.tidy();

// Only the schedules of an earlier release start these, until a worker has deleted them. runtime/polls.ts does their work.
export const pollSuperChats = () => chores.pollSuperChats();
export const watchForStreams = () => chores.watchForStreams();
