import { proxyActivities } from '@temporalio/workflow';
import type { ScheduledRun } from '../activities/chores.ts';
import type { Activities } from '../activities/index.ts';
import { CHORE, type CHORES_EVERY, LOAD } from '../common/policies.ts';

// What Temporal's schedules start.

const { startScheduledRun } = proxyActivities<Activities>(LOAD);
const chores = proxyActivities<Record<keyof typeof CHORES_EVERY, () => Promise<void>>>(CHORE);

/** A user's schedule: a channel's sync or backfill, or retention. */
export const runSchedule = (run: ScheduledRun) => startScheduledRun(run);

export const pollSuperChats = () => chores.pollSuperChats();
export const watchForStreams = () => chores.watchForStreams();
export const admitWaitingChannels = () => chores.admitWaitingChannels();
export const tidy = () => chores.tidy();
