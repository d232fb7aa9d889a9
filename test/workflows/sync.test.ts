// A channel's run as an operator meets it, on a real Temporal server.

import { Semaphore } from 'async-mutex';
import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../common/time.ts';
import { Temporal } from '../../runtime/temporal.ts';
import { addSuperChat, addThread, addVideo } from '../../sandbox/changes.ts';
import { PASSING_FAULTS, refuse } from '../../sandbox/faults.ts';
import { untrackChannel } from '../../warehouse/pipeline/channels.ts';
import { keepHistory, stepsIn, workflowOf } from '../support/engine.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld, SOON } from '../support/world.ts';

const SMALL = { videos: 6, threads: 40 };

/** Syncs, and returns the history of the workflow once it has ended. */
async function historyOfSync(world, request) {
  await world.sync(request);
  const workflow = await workflowOf(world);
  await workflow.result();
  return workflow.fetchHistory();
}

const statesOf = async (world) =>
  Object.fromEntries((await world.rows('select resource, state from reporting.freshness')).map(Object.values));

/** Holds back the calls that `isHeld` picks, until the returned function is called. */
function hold({ sandbox }, isHeld) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  sandbox.intercept = (call) => (isHeld(call) ? released : undefined);
  return () => release();
}

describe('the order', () => {
  test('is perishable data first, then independent resources side by side, and late replies after the counts', async () => {
    const world = await openWorld({ channels: [SMALL], owner: true });
    const history = await historyOfSync(world);
    const steps = stepsIn(history);
    expect(steps.slice(0, 3)).toEqual([
      ['loadChannel', 'loadHeldComments', 'loadSuperChats'],
      ['loadMembers new'],
      ['Broadcasts', 'Comments history', 'Members', 'Playlists', 'Reports', 'Sections', 'Streams', 'Videos'].map(
        (name) => `load${name}`,
      ),
    ]);
    // They start together only if the threads are in before the videos.
    expect(steps.slice(3).flat().sort()).toEqual(['loadAnalytics', 'loadComments']);
    keepHistory('sync-of-an-owner', history);
  });

  test('spends no activity on a resource that is not due', async () => {
    const world = await openWorld({ channels: [SMALL] });
    await historyOfSync(world);
    expect(stepsIn(await historyOfSync(world))).toEqual([
      ['loadChannel'],
      ['loadPlaylists', 'loadSections', 'loadVideos'],
      ['loadComments'],
    ]);
    expect(stepsIn(await historyOfSync(world, { only: ['sections', 'members'] }))).toEqual([['loadSections']]);
  });

  test('ends with the sweep, when something has gone unread for weeks', async () => {
    const world = await openWorld({ channels: [SMALL] });
    await world.sync();
    world.pass(22 * DAY);
    expect(stepsIn(await historyOfSync(world)).at(-1)).toEqual([
      'loadComments sweep',
      'loadPlaylists sweep',
      'loadVideos sweep',
    ]);
  });

  test('lets what needs no shared units go on when they are spent', async () => {
    const world = await openWorld({ channels: [SMALL], owner: true, startAt: SOON });
    await world.sync();
    await world.rows('update pipeline.settings set daily_quota = 0');
    world.pass(HOUR);
    world.channel.videos[0].views = 424_242;
    expect((await world.sync()).status).toBe('paused');
    expect(await world.count('youtube.videos where view_count = 424242')).toBe(1);
    expect(await statesOf(world)).toMatchObject({ reports: 'current', channel: 'syncing' });
  });
});

describe('a request during a backfill', () => {
  test('gets its new video and Super Chat while the backfill is still in one call', async () => {
    const world = await openWorld({ channels: [{ videos: 6, threads: 400 }], owner: true, startAt: SOON });
    const release = hold(world, ({ name, params }) => name === 'GET commentThreads' && params.has('pageToken'));
    const backfill = world.sync();
    await expect.poll(() => statesOf(world)).toMatchObject({ videos: 'current', comments: 'backfilling' });
    world.pass(MINUTE);
    const [video, superChat] = [addVideo(world.channel, world.now()), addSuperChat(world.channel, world.now())];
    const joined = world.sync();
    await expect.poll(() => world.column('select video_id from youtube.videos')).toContain(video.id);
    expect(await world.column('select event_id from youtube.super_chat_events')).toContain(superChat.id);
    release();
    expect(await Promise.all([backfill, joined])).toMatchObject([{ status: 'done' }, { status: 'done' }]);
    await expectMirror(world, world.channel);
    const tokens = world.callsTo('GET commentThreads').flatMap(({ params }) => params.get('pageToken') ?? []);
    expect([tokens.length, await world.count('pipeline.runs')]).toEqual([3, 1]);
    keepHistory('sync-joined', await (await workflowOf(world)).fetchHistory());
  });

  test('leaves it to end quietly when the channel is removed', async () => {
    const world = await openWorld({ channels: [SMALL] });
    const release = hold(world, ({ name }) => name === 'GET commentThreads');
    const run = world.sync();
    await expect.poll(() => world.callsTo('GET commentThreads')).toHaveLength(1);
    await untrackChannel(world.db, world.channel.id, world.context.now());
    release();
    await (await workflowOf(world)).result();
    expect([(await run).status, await world.count('youtube.comments')]).toEqual(['failed', 0]);
  });
});

describe('a failure', () => {
  const failureOf = async (world) => (await (await workflowOf(world)).result().catch((error) => error)).cause;

  test('is retried by Temporal, then fails the workflow by name, and the other resources finish', async () => {
    const world = await openWorld({ channels: [SMALL], owner: true, startAt: SOON });
    world.sandbox.intercept = ({ name }) => (name === 'GET playlists' ? PASSING_FAULTS.backendError : undefined);
    const run = await world.sync();
    expect(run).toMatchObject({
      status: 'failed',
      needs_setup: false,
      error: expect.stringMatching(/^Could not load playlists: .*backendError/),
    });
    expect(await failureOf(world)).toMatchObject({
      type: 'YouTubeFailure',
      message: 'playlists: YouTube kept failing (backendError)',
    });
    const history = await (await workflowOf(world)).fetchHistory();
    expect(Math.max(...history.events.map((event) => event.activityTaskStartedEventAttributes?.attempt ?? 0))).toBe(3);
    expect(await statesOf(world)).toMatchObject({
      playlists: 'failed',
      videos: 'current',
      comments: 'current',
      members: 'current',
    });
    await expectMirror(world, { ...world.channel, playlists: [] });
    keepHistory('sync-failed', history);
  });

  test('of the videos does not keep new threads out', async () => {
    const world = await openWorld({ channels: [SMALL] });
    await world.sync();
    world.pass(HOUR);
    const { id } = addThread(world.channel, world.channel.videos[0], world.now());
    world.sandbox.intercept = ({ name }) =>
      name === 'GET playlistItems' ? refuse(403, 'accessNotConfigured') : undefined;
    expect(await world.sync()).toMatchObject({ status: 'failed', needs_setup: true });
    expect(await failureOf(world)).toMatchObject({
      type: 'NeedsSetup',
      message: 'videos: YouTube refused (accessNotConfigured)',
    });
    expect(await world.column('select comment_id from youtube.comments')).toContain(id);
  });

  test('is told at once when the rest must wait for quota, and is tried again with it', async () => {
    const world = await openWorld({ channels: [{ videos: 6, threads: 3000 }], env: { YOUTUBE_DAILY_QUOTA: '40' } });
    world.sandbox.intercept = ({ name }) =>
      name === 'GET channelSections' ? refuse(403, 'accessNotConfigured') : undefined;
    expect(await world.sync()).toMatchObject({
      status: 'paused',
      error: expect.stringContaining('Could not load sections'),
    });
    world.sandbox.intercept = () => {};
    world.pass(DAY);
    expect(await world.advance()).toMatchObject({ status: 'done', error: null });
    await expectMirror(world, world.channel);
  });

  test.each([
    ['a load', 'youtube.comments', 'comments: it failed with 23514'],
    ['planning', 'pipeline.cursors', 'Activity task failed|it failed with 23514'],
  ])(
    'that is permanent, in %s, is tried once, and its words go to Postgres and not to Temporal',
    async (_where, table, message) => {
      const world = await openWorld({ channels: [SMALL] });
      await world.rows(`alter table ${table} add constraint spoilt check (false)`);
      expect(await world.sync()).toMatchObject({ status: 'failed', error: expect.stringContaining('spoilt') });
      expect((await failureOf(world)).message).toMatch(new RegExp(message));
      expect(JSON.stringify(await (await workflowOf(world)).fetchHistory())).not.toContain('spoilt');
      expect(world.callsTo('GET commentThreads').length).toBeLessThanOrEqual(1);
    },
  );
});

test('an operator finds a run by its handle, and sees what is at work, how far it is, and until when it waits', async () => {
  const world = await openWorld({
    channels: [{ handle: '@Find_Me', videos: 6, threads: 3000 }],
    env: { YOUTUBE_DAILY_QUOTA: '25' },
  });
  const release = hold(world, ({ name, params }) => name === 'GET commentThreads' && params.has('pageToken'));
  const run = world.sync();
  const { client } = (await world.engine()).temporal;
  const find = async () =>
    (await client.workflow.list({ query: "ChannelHandle = '@find_me'" })[Symbol.asyncIterator]().next()).value;
  await expect.poll(find).toBeDefined();
  const workflow = client.workflow.getHandle((await find()).workflowId);
  await expect
    .poll(() => workflow.query('progress'))
    .toMatchObject({ videos: { state: 'done', pages: 2, rows: 6 }, comments: { state: 'loading' } });
  const heartbeat = async () =>
    (await workflow.describe()).raw.pendingActivities[0]?.heartbeatDetails?.payloads[0].data;
  await expect.poll(async () => JSON.parse(Buffer.from((await heartbeat()) ?? '{}')).rows).toBeGreaterThanOrEqual(100);

  release();
  const { rows_changed } = await run;
  const resumeAt = '2026-06-11T07:00:00.000Z';
  const progress = await workflow.query('progress');
  expect(progress.comments).toMatchObject({
    state: 'waitingForQuota',
    resumeAt,
    rows: await world.count('youtube.comments'),
  });
  expect(progress.comments.left).toBe(await world.count("pipeline.cursors where resource = 'comments'"));
  expect(Object.values(progress).reduce((sum, { rows }) => sum + rows, 0)).toBe(Number(rows_changed));
  // This is the query by which Temporal's UI gets a workflow's current details.
  const { currentDetails } = await workflow.query('__temporal_workflow_metadata');
  expect(currentDetails).toContain(
    `**comments**: waiting for quota until ${resumeAt}. Pages read: ${progress.comments.pages},`,
  );
});

test('a long backfill continues as new with its handle and its counts, and reads no page twice', async () => {
  const world = await openWorld({ channels: [{ videos: 2, threads: 180, playlists: 0 }] });
  world.sandbox.quirks.pageSize = 1;
  world.context.pacing.load.timeBoxMs = 0;
  // Each page is then committed before the next arrives, and so has a time box to itself.
  world.context.uncommitted = new Semaphore(1);
  await world.sync({ only: ['comments'] });
  const workflow = await workflowOf(world);
  await workflow.result();
  const { runId, raw, searchAttributes } = await workflow.describe();
  expect([raw.workflowExecutionInfo.firstRunId === runId, searchAttributes.ChannelHandle]).toEqual([
    false,
    [world.channel.handle],
  ]);
  expect((await workflow.query('progress')).comments.rows).toBe(await world.count('youtube.comments'));
  expect(world.callsTo('GET commentThreads')).toHaveLength(180);
});

test('a run goes on without the handle where no search attribute may be added', async () => {
  const world = await openWorld({ channels: [SMALL] });
  const { connection } = (await world.engine()).temporal;
  const namespace = `closed-${world.session.warehouseId}`;
  await connection.workflowService.registerNamespace({
    namespace,
    workflowExecutionRetentionPeriod: { seconds: 86_400 },
  });
  await world.register();
  const operatorService = { addSearchAttributes: () => Promise.reject(new Error('Request unauthorized.')) };
  const temporal = new Temporal(connection, namespace, world.session);
  temporal.connection = { operatorService };
  await expect.poll(() => temporal.wake('syncChannel', world.channel.id).then(() => true)).toBe(true);
  const described = await temporal.client.workflow.getHandle(temporal.idOf('syncChannel', world.channel.id)).describe();
  expect([await described.staticSummary(), described.typedSearchAttributes.getAll()]).toEqual([
    `\`${world.channel.handle}\``,
    [],
  ]);
});
