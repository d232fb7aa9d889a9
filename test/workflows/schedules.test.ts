import { expect, test, vi } from 'vitest';
import { createPlanner } from '../../activities/plan-sync.ts';
import { openCapture } from '../../activities/record-chat/open-capture.ts';
import { DAY, HOUR, MINUTE } from '../../common/time.ts';
import { nextRunAt, parseCadence } from '../../runtime/cadence.ts';
import { runChannels } from '../../runtime/follow.ts';
import { keepPolling } from '../../runtime/polls.ts';
import { createRestorer, reconcile } from '../../runtime/reconciler.ts';
import { createScheduleKeeper, reconcileSchedules } from '../../runtime/schedules.ts';
import { addSuperChat, addVideo } from '../../sandbox/changes.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { addRequests, takeRequests } from '../../warehouse/pipeline/runs.ts';
import { listSchedules, pauseSchedules, removeSchedules, setSchedules } from '../../warehouse/pipeline/schedules.ts';
import { engineOf, keepHistory } from '../support/engine.ts';
import { expectMirror, fewestCalls } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 5, threads: 30 };
const rethrow = (error) => Promise.reject(error);

test('a schedule fires on the real server, and its sync finds what is new', async () => {
  const world = await openWorld({ channels: [SMALL], realTime: true });
  await world.sync();
  const { id } = addVideo(world.channel, world.now());
  await setSchedules(world.db, 'sync', [world.channel.id], parseCadence({ every: '2s', timeZone: 'UTC' }));
  const engine = await engineOf(world);
  reconcile(engine);
  await expect.poll(() => world.count(`youtube.videos where video_id = '${id}'`)).toBe(1);

  const { client } = engine.temporal;
  const schedule = client.schedule.getHandle(engine.temporal.idOf('schedule', 'sync', world.channel.id));
  await pauseSchedules(world.db, 'sync', [world.channel.id], true);
  await expect.poll(async () => (await schedule.describe()).state.paused).toBe(true);
  const run = client.workflow.getHandle((await schedule.describe()).info.recentActions[0].action.workflow.workflowId);
  await run.result();
  keepHistory('schedule', await run.fetchHistory());
});

test('Temporal follows Postgres: it agrees on the next run, gets back a lost schedule, and drops a removed one', async () => {
  const world = await openWorld({ channels: [SMALL], realTime: true });
  await world.register();
  await setSchedules(
    world.db,
    'backfill',
    [world.channel.id],
    parseCadence({ cron: '30 4 * * MON', timeZone: 'Asia/Kathmandu' }),
  );
  await setSchedules(world.db, 'retention', [''], parseCadence({ cron: '@weekly', timeZone: 'UTC' }));
  const { temporal } = await engineOf(world);
  const handleOf = ({ kind, channel_id }) =>
    temporal.client.schedule.getHandle(temporal.idOf('schedule', kind, channel_id));
  const install = () => reconcileSchedules(world.db, temporal, rethrow);
  await install();
  const schedules = await listSchedules(world.db);
  for (const schedule of schedules)
    expect((await handleOf(schedule).describe()).info.nextActionTimes[0]).toEqual(nextRunAt(schedule, new Date()));

  const [retention, backfill] = schedules;
  await handleOf(backfill).delete();
  await removeSchedules(world.db, 'retention', ['']);
  const exists = (schedule) =>
    handleOf(schedule)
      .describe()
      .then(
        () => true,
        () => false,
      );
  await expect
    .poll(() => install().then(() => Promise.all([exists(backfill), exists(retention)])))
    .toEqual([true, false]);
});

test('schedules that are in step are only counted, and are listed again after a change, a loss or a failed count', async () => {
  const world = await openWorld({ channels: [SMALL] });
  await world.register();
  const { temporal } = await engineOf(world, { queues: [] });
  const keep = createScheduleKeeper(world.db, temporal, rethrow);
  const list = vi.spyOn(temporal.client.schedule, 'list');
  const roundLists = async () => {
    list.mockClear();
    await keep();
    return list.mock.calls.length > 0;
  };
  const handle = temporal.client.schedule.getHandle(temporal.idOf('schedule', 'sync', world.channel.id));
  const isPaused = async () => (await handle.describe()).state.paused;
  await expect.poll(roundLists).toBe(false);

  await pauseSchedules(world.db, 'sync', [world.channel.id], true);
  expect(await roundLists()).toBe(true);
  await expect.poll(isPaused).toBe(true);
  await expect.poll(roundLists).toBe(false);

  await handle.delete();
  await expect.poll(() => keep().then(isPaused)).toBe(true);
  await expect.poll(roundLists).toBe(false);

  const unimplemented = { countSchedules: () => Promise.reject(new Error('Unimplemented')) };
  vi.spyOn(temporal.client, 'workflowService', 'get').mockReturnValueOnce(unimplemented);
  expect(await roundLists()).toBe(true);
});

test("the times that are predicted are the server's own, across changes of the clock", async () => {
  const world = await openWorld({ channels: [] });
  const { temporal } = await engineOf(world);
  const cases = [
    ['30 4 * * 1-7', 'UTC', '2027-03-01'],
    ['0 9 * * 5-7', 'Asia/Kolkata', '2027-03-01'],
    ['0 9 * * 7', 'UTC', '2027-03-01'],
    ['5/20 3 */2 mar *', 'UTC', '2027-03-25'],
    ['30 2 * * *', 'Europe/Berlin', '2027-03-25'],
    ['30 2 * * *', 'Europe/Berlin', '2027-10-28'],
    ['*/30 1-3 * * SUN', 'America/New_York', '2027-03-10'],
    ['*/30 0-2 * * SUN', 'America/New_York', '2027-11-03'],
    ['30 1 * * *', 'Europe/London', '2027-10-28'],
    ['30 1 * * *', 'America/New_York', '2027-11-03'],
    ['30 2 * * *', 'Australia/Sydney', '2027-04-01'],
    ['@daily', 'America/Santiago', '2027-09-01'],
  ];
  const counts = [];
  for (const [cron, timeZone, day] of cases) {
    await setSchedules(world.db, 'retention', [''], parseCadence({ cron, timeZone }));
    await reconcileSchedules(world.db, temporal, rethrow);
    const [schedule] = await listSchedules(world.db);
    const [from, until] = [Date.parse(day) + MINUTE, Date.parse(day) + MINUTE + 7 * DAY];
    const predicted = [];
    for (let at = nextRunAt(schedule, new Date(from)); at < until; at = nextRunAt(schedule, at)) predicted.push(at);
    const { startTime } = await temporal.client.workflowService.listScheduleMatchingTimes({
      namespace: temporal.namespace,
      scheduleId: temporal.idOf('schedule', 'retention', ''),
      startTime: { seconds: from / 1000 },
      endTime: { seconds: until / 1000 },
    });
    expect(predicted, `${cron} in ${timeZone}`).toEqual(startTime.map(({ seconds }) => new Date(seconds * 1000)));
    counts.push(predicted.length);
  }
  expect(counts).toEqual([7, 3, 1, 12, 6, 7, 4, 8, 7, 8, 7, 6]);
});

test('runs that are asked for at once do the work once, and two warehouses share a namespace', async () => {
  const worlds = [
    await openWorld({ channels: [{ threads: 1500 }] }),
    await openWorld({ channels: [{ threads: 200 }] }),
  ];
  expect(worlds[0].channel.id).toBe(worlds[1].channel.id);
  await Promise.all(
    worlds.map(async (world) => {
      world.sandbox.latencyMs = 30;
      await world.register();
      const engine = await engineOf(world);
      await Promise.all([1, 2, 3].map(() => runChannels(engine, [world.channel.id], { kind: 'sync' })));
      await expectMirror(world, world.channel);
      expect(world.callsTo('GET channelSections')).toHaveLength(1);
      expect(world.sandbox.units).toBeLessThanOrEqual(fewestCalls(world.channel) + 3);
    }),
  );
});

test('a worker records the stream of a channel that opted in, and polls Super Chats that flow', async () => {
  const world = await openWorld({ channels: [SMALL, SMALL], owner: true });
  for (const channel of world.sandbox.channels) await world.sync({}, channel);
  const [{ id }] = world.sandbox.channels.map((channel) => addLiveStream(channel, world.now() - HOUR / 2, HOUR, 20));
  await world.rows("update pipeline.channels set live_chat = 'poll' where channel_id = $1", [world.channel.id]);
  await world.rows(
    "update pipeline.resources set next_poll_at = $1 where resource = 'super_chats' and skip_reason is null",
    [world.context.now()],
  );
  const superChat = addSuperChat(world.channel, world.now());
  keepPolling(await engineOf(world, { queues: ['taskQueue', 'chatQueue'] }));
  await expect.poll(() => world.column('select distinct video_id from youtube.live_chat_messages')).toEqual([id]);
  await expect.poll(() => world.column('select event_id from youtube.super_chat_events')).toContain(superChat.id);
});

test('chores are schedules, each there while it has something to do', async () => {
  const world = await openWorld({ channels: [SMALL], env: { YOUTUBE_DAILY_QUOTA: '0' } });
  await world.register();
  await world.rows('update pipeline.settings set daily_quota = 100');
  const engine = await engineOf(world);
  const { client } = engine.temporal;
  const installed = async () => {
    const ids = [];
    for await (const { scheduleId } of client.schedule.list()) ids.push(scheduleId);
    const prefix = engine.temporal.idOf('schedule', '');
    return ids.flatMap((id) => (id.startsWith(prefix) ? id.slice(prefix.length).split(':')[0] : [])).sort();
  };
  reconcile(engine);
  // The channel that waited for a unit is looked up and synced, and the indexes are built.
  await expect.poll(() => world.column('select status from pipeline.runs')).toEqual(['done']);
  await expect.poll(() => world.value("select to_regclass('youtube.comments_search')::text")).toBeTruthy();
  await expect.poll(installed).toContain('sync');
  await world.rows("update pipeline.channels set live_chat = 'poll'");
  await expect.poll(installed).toEqual(['sync', 'tidy']);
  const [{ action }] = (await client.schedule.getHandle(engine.temporal.idOf('schedule', 'tidy')).describe()).info
    .recentActions;
  const tidying = client.workflow.getHandle(action.workflow.workflowId);
  await tidying.result();
  keepHistory('chore', await tidying.fetchHistory());
});

test('a chore that fails while Postgres is there is tried once, and left to its next turn', async () => {
  const world = await openWorld({ channels: [SMALL] });
  // A sequence keeps its count when the statement fails.
  await world.session.pool.query(`
    create sequence tries;
    create function refuse() returns trigger language plpgsql as $$ begin raise 'Try %', nextval('tries'); end $$;
    create trigger refuse before update on credentials.invitations execute function refuse()`);
  const { client, taskQueue } = (await engineOf(world)).temporal;
  await expect(client.workflow.execute('tidy', { taskQueue, workflowId: `${taskQueue}:tidy` })).rejects.toMatchObject({
    cause: { cause: { type: 'InternalError' } },
  });
  expect(await world.value('select last_value::int from tries')).toBe(1);
});

test('the reconciler starts the run and the recording that Temporal does not have', async () => {
  const world = await openWorld({ channels: [SMALL] });
  await world.register();
  await addRequests(world.db, [world.channel.id], { kind: 'sync' });
  await createPlanner(world.context)(world.channel.id, false);
  const { id } = addLiveStream(world.channel, world.now() - MINUTE, HOUR, 600);
  await openCapture(world.context, { video_id: id, transport: 'poll', interval_seconds: 60 });
  reconcile(await engineOf(world, { queues: ['taskQueue', 'chatQueue'] }));
  await expect.poll(() => world.column('select status from pipeline.runs')).toEqual(['done']);
  await expect.poll(() => world.count('youtube.live_chat_messages')).toBeGreaterThan(0);
});

test('waiting channels are not woken again while they grow fewer, and are once that stops', async () => {
  const world = await openWorld({ channels: [SMALL, SMALL, SMALL] });
  const { channelIds } = await world.register();
  await addRequests(world.db, channelIds, { kind: 'sync' });
  // No worker takes their queue, so they wait as they would behind thousands of others.
  const engine = await engineOf(world, { queues: [] });
  const restore = createRestorer(engine);
  const wakesOf = async (id) => {
    const { temporal } = engine;
    const { events } = await temporal.client.workflow.getHandle(temporal.idOf('syncChannel', id)).fetchHistory();
    return events.filter((event) => event.workflowExecutionSignaledEventAttributes).length;
  };
  const wakesAfterRound = async () => {
    await world.rows("update pipeline.requests set requested_at = now() - interval '10 minutes'");
    await restore();
    return Promise.all(channelIds.map(wakesOf));
  };

  expect(await wakesAfterRound()).toEqual([1, 1, 1]);
  await takeRequests(world.db, channelIds[0]);
  expect(await wakesAfterRound()).toEqual([1, 1, 1]);
  // They still count as asking when the quota is shared out.
  expect(await world.count("pipeline.requests where requested_at > now() - interval '1 minute'")).toBe(2);
  expect(await wakesAfterRound()).toEqual([1, 2, 2]);
});

test("the look-out's channels share one of Temporal's schedules, which serves those that are not paused, and a new channel joins them", async () => {
  const world = await openWorld({ channels: Array(3).fill(SMALL), realTime: true });
  const { db, sandbox } = world;
  const [active, paused, added] = sandbox.channels;
  await world.register([active, paused]);
  await setSchedules(db, 'sync', [active.id, paused.id], parseCadence({ every: '2s', timeZone: 'UTC' }), true);
  await pauseSchedules(db, 'sync', [paused.id], true);
  await world.register([added]);
  const engine = await engineOf(world);
  reconcile(engine);
  const loaded = () => world.column("select distinct channel_id from pipeline.runs where status = 'done'");
  await expect.poll(async () => (await loaded()).sort()).toEqual([active.id, added.id].sort());
  const { id } = addVideo(active, world.now());
  await expect.poll(() => world.count(`youtube.videos where video_id = '${id}'`)).toBe(1);
  expect(await world.count(`pipeline.runs where channel_id = '${added.id}'`)).toBe(1);

  const installed = async () => {
    const names = [];
    for await (const { scheduleId } of engine.temporal.client.schedule.list())
      if (scheduleId.startsWith(engine.temporal.idOf('schedule'))) names.push(scheduleId.split(':')[2]);
    return names.sort();
  };
  await expect.poll(installed).toEqual(['look-out', 'tidy']);
  await setSchedules(db, 'sync', [active.id, added.id], parseCadence({ every: '6h', timeZone: 'UTC' }));
  await expect.poll(installed).toEqual(['sync', 'sync', 'tidy']);
});
