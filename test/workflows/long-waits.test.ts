// Waits of minutes and days, on the real server. Each that an activity asks for is shortened on its way to Temporal.

import { randomUUID } from 'node:crypto';
import { Client } from '@temporalio/client';
import { ApplicationFailure } from '@temporalio/common';
import { NativeConnection, Worker } from '@temporalio/worker';
import { pino } from 'pino';
import { expect, inject, onTestFinished, test } from 'vitest';
import { activityNameOf } from '../../activities/activity-names.ts';
import { createActivities } from '../../activities/index.ts';
import { openCapture } from '../../activities/record-chat/open-capture.ts';
import { LONGEST_HISTORY, PACING } from '../../common/policies.ts';
import { DAY, MINUTE } from '../../common/time.ts';
import { RESOURCES } from '../../resources/index.ts';
import { routeSdkLog } from '../../runtime/temporal.ts';
import { workflowBundle } from '../../runtime/worker.ts';
import { sendJson } from '../../sandbox/faults.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { addRequests } from '../../warehouse/pipeline/runs.ts';
import { keepHistory, payloadsOf } from '../support/engine.ts';
import { expectMirror, fewestCalls } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

/** Runs a workflow to its end, and returns its first run's history. `steer` may use its handle meanwhile. */
async function execute(workflow, subject, activities, steer) {
  routeSdkLog({ log: pino({ level: 'silent' }), sayAway() {} });
  const connection = await NativeConnection.connect({ address: inject('servers').temporalAddress });
  onTestFinished(() => connection.close());
  const client = new Client({ connection });
  const id = randomUUID();
  const worker = await Worker.create({ connection, taskQueue: id, workflowBundle: workflowBundle(), activities });
  return worker.runUntil(async () => {
    const handle = await client.workflow.start(workflow, { workflowId: id, taskQueue: id, args: [subject, {}] });
    await steer?.(handle);
    const error = await handle.result().catch((failure) => failure);
    return { error, history: await client.workflow.getHandle(id, handle.firstExecutionRunId).fetchHistory() };
  });
}

/** The real activities. Temporal waits `speed` times less than they ask, while the world's clock moves by all of it. */
function activitiesOf(world, speed) {
  const real = createActivities(world.context, { stopping: new AbortController().signal, onSettled() {} });
  function shorten(milliseconds) {
    world.pass(milliseconds);
    return Math.ceil(milliseconds / speed);
  }
  const hurried =
    (activity) =>
    async (...input) => {
      const result = await activity(...input).catch(({ type, message, nonRetryable, nextRetryDelay }) => {
        throw ApplicationFailure.create({ type, message, nonRetryable, nextRetryDelay: shorten(nextRetryDelay) });
      });
      return result?.pauseMs ? { ...result, pauseMs: shorten(result.pauseMs) } : result;
    };
  return Object.fromEntries(Object.entries(real).map(([name, activity]) => [name, hurried(activity)]));
}

const secondsOf = ({ seconds, nanos }) => Number(seconds ?? 0) + (nanos ?? 0) / 1e9;

const timersIn = ({ events }) =>
  events.flatMap(({ timerStartedEventAttributes: timer }) => (timer ? secondsOf(timer.startToFireTimeout) : []));

/** The names of resources, fields, parts and outcomes, and of what the SDK records for a local activity. */
const VOCABULARY = [
  ...RESOURCES,
  ...'due requested fresh backfilling new history all outcome done more outOfQuota isFinished true false'.split(' '),
  ...'pages rows left toSweep resumeAt pauseMs planSync finishRun Waiting for quota until'.split(' '),
  ...'seq activation_index attempt activity_id activity_type complete_time original_schedule_time backoff seconds nanos null'.split(
    ' ',
  ),
];

test('a backfill sleeps across quota days, one of them 23 hours long, and tells Temporal nothing but ids and counts', async () => {
  const world = await openWorld({
    channels: [{ threads: 4000 }],
    owner: true,
    startAt: Date.parse('2026-03-06T20:00Z'),
    env: { YOUTUBE_DAILY_QUOTA: '25' },
  });
  await world.register();
  await addRequests(world.db, [world.channel.id], { kind: 'sync' });
  const { error, history } = await execute('syncChannel', world.channel.id, activitiesOf(world, 100_000));
  expect(error).toBeUndefined();
  await expectMirror(world, world.channel);
  expect([...world.sandbox.charged].filter(([key]) => key.endsWith('shared')).slice(0, 3)).toEqual(
    ['06', '07', '08'].map((day) => [`2026-03-${day} shared`, 25]),
  );
  expect(
    timersIn(history)
      .slice(0, 3)
      .map((seconds) => Math.round((seconds * 100_000) / 3600)),
  ).toEqual([12, 24, 23]);
  expect(world.sandbox.units).toBeLessThanOrEqual(fewestCalls(world.channel) + 8);
  const words = payloadsOf(history)
    .replaceAll(world.channel.id, '')
    .match(/[a-z_]{2,}/gi);
  expect([...new Set(words)].filter((word) => !VOCABULARY.includes(word))).toEqual([]);
  keepHistory('sync-across-days', history);
});

test('a chat is recorded to its end, with the waits between polls kept by Temporal', async () => {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0 }] });
  const { id, live } = addLiveStream(world.channel, world.now(), 5 * MINUTE, 50);
  await openCapture(world.context, { video_id: id, transport: 'poll', interval_seconds: 60 });
  const { history } = await execute('captureLiveChat', id, activitiesOf(world, 1000));
  expect(await world.count('youtube.live_chat_messages')).toBe(
    new Set(live.messages.map((message) => message.id)).size,
  );
  expect(timersIn(history)).toHaveLength(5);
  keepHistory('live-chat', history);
});

const DONE = { outcome: 'done', isFinished: true, pages: 1, rows: 1, left: 0, toSweep: 0 };
const planOf = (...due) => ({ due, requested: due, fresh: due, backfilling: [] });

test('the order has a line for every resource', async () => {
  const loaded = new Set();
  const loads = RESOURCES.map((resource) => [activityNameOf(resource), async () => loaded.add(resource) && DONE]);
  const activities = {
    ...Object.fromEntries(loads),
    planSync: async () => planOf(...RESOURCES),
    finishRun: async () => DONE,
  };
  await execute('syncChannel', 'channel', activities);
  expect(
    RESOURCES.filter((resource) => !loaded.has(resource)),
    'not in loadInOrder',
  ).toEqual([]);
});

test('a signal ends a sleep for quota early', async () => {
  const results = [{ ...DONE, outcome: 'outOfQuota', resumeAt: '2026-06-11T07:00:00.000Z' }, DONE];
  const activities = {
    planSync: async () => planOf('sections'),
    loadSections: async () => results.shift(),
    finishRun: async (_channelId, _failures, resumeAt) =>
      resumeAt ? { outcome: 'outOfQuota', resumeAt, pauseMs: DAY } : DONE,
  };
  const { error, history } = await execute('syncChannel', 'channel', activities, async (handle) => {
    await expect.poll(async () => timersIn(await handle.fetchHistory())).toEqual([86_400]);
    await handle.signal('wake');
    await expect.poll(() => results).toEqual([]);
  });
  expect([error, history.events.some((event) => event.timerFiredEventAttributes)]).toEqual([undefined, false]);
  keepHistory('sync-woken', history);
});

test('history stays bounded however many time boxes there are, and the counts go on', async () => {
  let boxes = 0;
  let progress;
  const activities = {
    planSync: async () => planOf('playlists'),
    loadPlaylists: async () => ({ ...DONE, outcome: ++boxes < 175 ? 'more' : 'done' }),
    finishRun: async () => DONE,
  };
  const { history } = await execute('syncChannel', 'channel', activities, async (handle) => {
    await handle.result();
    progress = await handle.query('progress');
  });
  expect([boxes, progress.playlists.pages]).toEqual([175, 175]);
  expect(history.events.length).toBeLessThan(LONGEST_HISTORY + 20);
  expect(history.events.at(-1).workflowExecutionContinuedAsNewEventAttributes).toBeTruthy();
  keepHistory('sync-continued-as-new', history);
});

test('Temporal retries a passing fault, and no sooner than YouTube asks', async () => {
  const world = await openWorld({ channels: [{ videos: 2, threads: 10 }] });
  world.context.pacing = PACING;
  await world.register();
  const tooMany = (response) =>
    sendJson(response.setHeader('retry-after', '600'), 429, { error: { errors: [{ reason: 'rateLimitExceeded' }] } });
  world.sandbox.intercept = (call) => (call === world.callsTo('GET channelSections')[0] ? tooMany : undefined);
  await addRequests(world.db, [world.channel.id], { kind: 'sync' });
  const { error, history } = await execute('syncChannel', world.channel.id, activitiesOf(world, 200));
  const retried = history.events.filter((event) => event.activityTaskStartedEventAttributes?.attempt > 1);
  expect([error, retried.length, timersIn(history)]).toEqual([undefined, 1, []]);
  expect((secondsOf(retried[0].eventTime) - secondsOf(history.events[0].eventTime)) * 200).toBeGreaterThanOrEqual(600);
  await expectMirror(world, world.channel);
});
