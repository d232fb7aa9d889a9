// What an earlier release left running or paused goes on, though its workflows no longer replay.

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { bundleWorkflowCode, DefaultLogger, Worker } from '@temporalio/worker';
import { expect, test } from 'vitest';
import { createActivities } from '../../activities/index.ts';
import { openCapture } from '../../activities/record-chat/open-capture.ts';
import { DAY, MINUTE } from '../../common/time.ts';
import { OWNER_RESOURCES, RESOURCES } from '../../resources/index.ts';
import { followCapture } from '../../runtime/follow.ts';
import { reconcile } from '../../runtime/reconciler.ts';
import { connectTemporal } from '../../runtime/temporal.ts';
import { workflowBundle } from '../../runtime/worker.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { addRequests } from '../../warehouse/pipeline/runs.ts';
import { engineOf, workflowOf } from '../support/engine.ts';
import { expectMirror } from '../support/mirror.ts';
import { rewind } from '../support/rewind.ts';
import { openWorld, SOON } from '../support/world.ts';

let bundling;
function formerBundle() {
  const workflowsPath = resolve('test/support/former-workflows.ts');
  bundling ??= bundleWorkflowCode({ workflowsPath, logger: new DefaultLogger('ERROR') });
  return bundling;
}

/** Has other code than today's run a workflow until it sleeps. Returns that run, and the workflow's latest. */
async function leaveAsleep(
  world,
  workflow,
  subject,
  bundle,
  activities = { advanceChannel: async () => {}, captureChat: async () => {} },
) {
  const temporal = await connectTemporal(world.session, { address: world.env.TEMPORAL_ADDRESS }, world.context.log);
  const { connection, taskQueue, client } = temporal;
  const worker = await Worker.create({
    connection,
    taskQueue,
    workflowBundle: bundle ?? (await formerBundle()),
    activities,
    maxCachedWorkflows: 0,
  });
  const handle = await client.workflow.start(workflow, {
    workflowId: temporal.idOf(workflow, subject),
    taskQueue,
    args: [subject],
  });
  const isAsleep = async () => (await handle.fetchHistory()).events.some((event) => event.timerStartedEventAttributes);
  await worker.runUntil(() => expect.poll(isAsleep).toBe(true));
  return { handle, first: client.workflow.getHandle(handle.workflowId, handle.firstExecutionRunId) };
}

const causeOf = async (run) => (await run.result().catch((error) => error)).cause?.message;

/** The cursors by which that release kept the order. */
const FORMER_CURSORS = `
  delete from pipeline.resources where skip_reason is not null;
  insert into pipeline.cursors
  select channel_id, kind, '', resource, tier, 0, 0, null, state::jsonb from pipeline.channels, (values
    ('owner', 'channel', 0, '{"rereads": false, "resources": ["members", "super_chats"]}'),
    ('videoCheck', 'videos', 0, '{"playlistId": "UU"}'),
    ('commentCheck', 'comments', 0, '{}'),
    ('captions', 'captions', 1, '{"rereads": false}'),
    ('sweep', 'videos', 2, '{"playlistId": "UU", "resources": ["videos"]}')
  ) as former (kind, resource, tier, state)`;

test('a backfill that was paused for quota is started afresh by a worker, and reads no page again', async () => {
  const world = await openWorld({
    channels: [{ threads: 3000 }],
    owner: true,
    startAt: SOON,
    env: { YOUTUBE_DAILY_QUOTA: '25' },
  });
  expect((await world.sync({ only: RESOURCES.filter((name) => !OWNER_RESOURCES.includes(name)) })).status).toBe(
    'paused',
  );
  await (await workflowOf(world)).terminate();
  await rewind(world);
  await world.rows(FORMER_CURSORS);
  const { first } = await leaveAsleep(world, 'syncChannel', world.channel.id);

  expect((await migrate(world.db)).migrated).toContain('0011-named-activities');
  await world.rows('update pipeline.settings set daily_quota = 10000');
  world.pass(DAY);
  await world.rows('delete from pipeline.schedules');
  reconcile(await engineOf(world));
  await expect.poll(() => world.value('select status from pipeline.runs')).toBe('done');
  expect(await causeOf(first)).toContain('Nondeterminism');
  await expectMirror(world, world.channel);
  expect(await world.rows('select status from pipeline.runs')).toEqual([{ status: 'done' }]);
  expect([await world.count('youtube.members'), await world.count('pipeline.cursors')]).toEqual([20, 0]);
  expect(await world.column("select resource from reporting.freshness where state <> 'current'")).toEqual(['captions']);
  const pages = world.sandbox.calls.filter(({ name }) => /comment/.test(name)).map(({ params }) => String(params));
  expect(pages.length).toBeGreaterThan(30);
  expect(pages).toEqual([...new Set(pages)]);
});

test("a chat's recording is started afresh, on the chats' task queue", async () => {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0 }] });
  const { id, live } = addLiveStream(world.channel, world.now(), MINUTE, 30);
  world.sandbox.quirks.pollingIntervalMs = 0;
  world.sandbox.intercept = () => world.pass(20_000);
  await openCapture(world.context, { video_id: id, transport: 'poll', interval_seconds: 0 });
  const { handle } = await leaveAsleep(world, 'captureLiveChat', id);

  const engine = await engineOf(world, { queues: ['taskQueue', 'chatQueue'] });
  const messages = new Set(live.messages.map((message) => message.id)).size;
  expect(await followCapture(engine, id, {})).toMatchObject({ status: 'done', messages });
  expect((await handle.describe()).taskQueue).toBe(engine.temporal.chatQueue);
});

test('a paused sync goes on after two lines of the order were swapped', async () => {
  const world = await openWorld({ channels: [{ threads: 1500 }], realTime: true });
  const lines = /(load\('sections', loadSections\),)(\s+)(load\('playlists', loadPlaylists\),)/;
  const code = readFileSync(workflowBundle().codePath, 'utf8');
  expect(code).toMatch(lines);
  await world.register();
  await world.leaveUnits(15);
  await addRequests(world.db, [world.channel.id], { kind: 'sync' });
  const activities = createActivities(world.context, { stopping: new AbortController().signal, onSettled() {} });
  const { first } = await leaveAsleep(
    world,
    'syncChannel',
    world.channel.id,
    { code: code.replace(lines, '$3$2$1') },
    activities,
  );

  expect((await world.json(['sync'])).channels).toMatchObject([{ status: 'done' }]);
  expect(await causeOf(first)).toContain('Nondeterminism');
  await expectMirror(world, world.channel);
});
