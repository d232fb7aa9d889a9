import type { ActivityOptions } from '@temporalio/workflow';

/** A slice ends itself after half a minute, unless it is in a long download or purge. Heartbeats tell a dead worker. */
export const SLICE: ActivityOptions = {
  startToCloseTimeout: '1 hour',
  heartbeatTimeout: '8 seconds',
  // YouTube's faults are results, so these retries are for lost workers and a lost database.
  retry: { initialInterval: '500 ms', maximumInterval: '30 seconds', maximumAttempts: 12 },
};

/** Recording a failure waits for the database, however long it is away. */
export const BOOKKEEPING: ActivityOptions = {
  startToCloseTimeout: '30 seconds',
  retry: { initialInterval: '1 second', maximumInterval: '1 minute' },
};

/** Pauses after each round in which YouTube failed every retry. When they run out, so does the run. */
export const SYNC_PAUSES_MS = [2000, 10_000];
/** A chat cannot be fetched later, so it is given a quarter of an hour. */
export const CHAT_PAUSES_MS = [1000, 2000, 5000, 10_000, 20_000, ...Array<number>(15).fill(60_000)];

/** About 1,000 events, whatever the channel's size. */
export const SLICES_PER_HISTORY = 100;

/** These two decide how soon work moves on from a worker that was killed. */
export const WORKFLOW_TASK_TIMEOUT = '5 seconds';
export const STICKY_QUEUE_TIMEOUT = '1 second';

/** A sync that was due during an outage runs once afterwards, if the outage was shorter than this. */
export const SCHEDULE_CATCH_UP = '1 hour';
