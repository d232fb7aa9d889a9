import type { ActivityOptions, LocalActivityOptions } from '@temporalio/workflow';
import { DAY, HOUR, MINUTE, SECOND } from './time.ts';

/** How an activity uses its time. */
export interface Pacing {
  /** How long it works before it reports back. */
  timeBoxMs: number;
  /** The pause after each attempt in a row that failed and got nowhere. When they run out, the failure is final. */
  pausesMs: number[];
}

/**
 * A passing fault fails an attempt, and Temporal retries it after the next of these pauses, or as late as YouTube asks.
 * Reading a page starts them again. A chat cannot be fetched later, so it is given a quarter of an hour.
 */
export const PACING: Record<'load' | 'chat', Pacing> = {
  load: { timeBoxMs: 10 * SECOND, pausesMs: [2 * SECOND, 10 * SECOND] },
  chat: { timeBoxMs: 30 * SECOND, pausesMs: [1000, 2000, 5000, 10_000, 20_000, ...Array<number>(15).fill(MINUTE)] },
};

/** A time box ends itself, unless it is in a long download or purge. Heartbeats tell a dead worker. */
export const LOAD: ActivityOptions = {
  startToCloseTimeout: '1 hour',
  heartbeatTimeout: '8 seconds',
  // The limit is for a Postgres that stays away, and for work that kills each worker that takes it.
  retry: { initialInterval: '500 ms', maximumInterval: '10 seconds', maximumAttempts: 100 },
};

export const CHAT: ActivityOptions = {
  startToCloseTimeout: '1 hour',
  heartbeatTimeout: '5 seconds',
  retry: { initialInterval: '500 ms', maximumInterval: '1 second' },
};

/** Planning and finishing a run take milliseconds, so they are local. They wait for Postgres, however long it is away. */
export const BOOKKEEPING: LocalActivityOptions = {
  startToCloseTimeout: '1 minute',
  localRetryThreshold: '1 second',
  retry: { initialInterval: '500 ms', maximumInterval: '30 seconds' },
};

/** A chore waits out a Postgres that is away or a worker that died. Any other failure is left to its schedule's next run. */
export const CHORE: ActivityOptions = {
  ...LOAD,
  retry: { ...LOAD.retry, nonRetryableErrorTypes: ['NeedsSetup', 'YouTubeFailure', 'InternalError'] },
};

/** How often each chore's schedule runs, while there is a need for it. */
export const CHORES_EVERY = {
  admitWaitingChannels: MINUTE,
  tidy: HOUR,
};

/** A worker sleeps until the next poll is due. It asks Postgres again after this long, since a sync may have brought one forward. */
export const POLLS_ASKED_EVERY = 10 * SECOND;

/** A workflow with more events than this continues as new. */
export const LONGEST_HISTORY = 1000;

/** These two decide how soon work moves on from a worker that was killed. */
export const WORKFLOW_TASK_TIMEOUT = 5 * SECOND;
export const STICKY_QUEUE_TIMEOUT = SECOND;

/** A sync that was due during an outage runs once afterwards, if the outage was shorter than this. */
export const SCHEDULE_CATCH_UP = HOUR;

/** How often a worker looks for schedules and workflows that Temporal has lost. Its second look comes sooner. */
export const RECONCILE_EVERY = 30 * SECOND;
export const RECONCILE_AGAIN_AFTER = 5 * SECOND;

/** Every reader queues behind a change of a table that waits for its lock, so the change gives way after this long and tries again. */
export const LOCK_TIMEOUT = 500;

const steadily = (minTimeout: number, maxRetryTime: number) => ({
  retries: Infinity,
  factor: 1,
  minTimeout,
  maxRetryTime,
});

/** Retries within a process, as p-retry takes them. `minTimeout` is the first pause, in milliseconds. */
export const RETRIES = {
  googleCall: { retries: 3, minTimeout: 200, factor: 3, randomize: true },
  serverAway: steadily(500, 15 * MINUTE),
  migration: steadily(2 * SECOND, 15 * MINUTE),
  newColumn: { retries: 3, factor: 1, minTimeout: SECOND },
  serverStart: { retries: 4, minTimeout: 500 },
  firstConnection: { retries: 200, factor: 1, minTimeout: 50 },
  newSearchAttribute: { retries: 8, minTimeout: 50 },
  fileLock: { retries: 12_000, factor: 1, minTimeout: 50 },
};

/** How alerts are sent. After a failure, a worker waits a quarter of the time that the address has been failing, within these. */
export const ALERTS = {
  workerLooksEvery: 10 * SECOND,
  answerWithin: 5 * SECOND,
  /** No further message is begun after this, so that a sync is never held up for long. */
  roundEndsAfter: 8 * SECOND,
  /** Slack and Google Chat take one message a second. */
  betweenMessages: SECOND,
  shortestRetry: 10 * SECOND,
  longestRetry: 15 * MINUTE,
  /** A worker calls a heartbeat no more often. */
  betweenHeartbeats: MINUTE,
};

/** If Google asks for a longer wait than this, the attempt fails, and Temporal does the waiting. */
export const LONGEST_RETRY_AFTER = 15 * SECOND;

/**
 * A cursor becomes a gap after this many rounds of retries have failed, so that it holds up nothing else. processingFailure is
 * a 400, which seldom heals, and the Analytics API answers some queries with an internal error for good. Nothing waits for
 * Super Chats, and to give up would end their polls.
 */
export const FAILURES_BEFORE_GAP = { usual: 12, processingFailure: 2, analytics: 2, superChats: Infinity };

/** What has gone this long unread is read again. That leaves nine days of spare quota for everything to be seen within 30. */
export const SWEEP_AFTER = 21 * DAY;

/** How often the look-out has those things read that no count tells it of. Each is a little short, so that a round at that interval is never just too early. */
export const LOOK_OUT = {
  ownerEvery: 5.5 * HOUR,
  doubtsEvery: 20 * HOUR,
  followedEvery: 6.5 * DAY,
  unpublishedEvery: 55 * MINUTE,
  emptyAnswersEvery: 5.5 * HOUR,
  /** From this age on, a sweep no longer waits for spare quota. */
  sweepOverdueAfter: 25 * DAY,
};

/** An answer that contradicts everything known, such as a channel with nothing in it, is believed once it has lasted this long. */
export const BELIEVED_AFTER = 3 * DAY;

/**
 * How long a gap waits before it is asked for again. The wait doubles each time, up to `longest`. Captions cost 50 units
 * or more, so they wait a month. `walk` is for a video whose comments could not be listed.
 */
export const GAP_WAITS = { longest: 6 * DAY, captions: 30 * DAY, walk: DAY };
