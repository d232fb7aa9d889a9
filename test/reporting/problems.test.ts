import { expect, test } from 'vitest';
import { PROBLEM_KINDS } from '../../common/problems.ts';
import { DAY, HOUR } from '../../common/time.ts';
import { RESOURCES } from '../../resources/index.ts';
import { addSuperChat } from '../../sandbox/changes.ts';
import { PASSING_FAULTS, refuse } from '../../sandbox/faults.ts';
import { ownerEnv } from '../../sandbox/server.ts';
import { cancelRun, untrackChannel } from '../../warehouse/pipeline/channels.ts';
import { dismissProblems, undoDismissals } from '../../warehouse/pipeline/dismissals.ts';
import { takeLease } from '../../warehouse/pipeline/lease.ts';
import { METRICS } from '../../warehouse/pipeline/metrics.ts';
import { addRequests, resumeRun } from '../../warehouse/pipeline/runs.ts';
import { setDailyQuota } from '../../warehouse/pipeline/settings.ts';
import { problemsAt } from '../../warehouse/reporting/problems.ts';
import { freshnessOf } from '../../warehouse/reporting/status.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 12, threads: 10, superChats: 0 };

async function watched({ channels = [SMALL], ...options } = {}) {
  const world = await openWorld({ channels, ...options });
  const { db, context, channel } = world;
  return Object.assign(world, {
    fail(isFailing, fault = PASSING_FAULTS.unavailable) {
      world.sandbox.intercept = (call) => (isFailing(call) ? fault : undefined);
    },
    list: () => problemsAt(db, context.now()),
    stateOf: async (name) =>
      (await freshnessOf(db, [channel.id], context.now())).get(channel.id).find(({ resource }) => resource === name)
        .state,
    metric: (name) => METRICS.find((each) => each.name === name).read(db, context.now()),
    dismiss: (more) =>
      dismissProblems(db, { channelIds: [channel.id], kinds: PROBLEM_KINDS, isForAll: true, ...more }, context.now()),
  });
}

test.each([
  ['a whole resource', 'sections', ({ name }) => name === 'GET channelSections'],
  ['one part', 'playlists', ({ params }) => /^PL/.test(params.get('playlistId'))],
])('a lasting failure of %s fails every run, from its first to its end', async (_name, resource, isFailing) => {
  const world = await watched({ channels: [{ ...SMALL, playlists: 1 }] });
  world.fail(isFailing);
  for (let run = 0; run < 6; run++) {
    expect([run, (await world.sync({ only: [resource] })).status]).toEqual([run, 'failed']);
    expect([await world.problems(), await world.stateOf(resource)]).toEqual([[`failing ${resource}`], 'failed']);
    world.pass(HOUR);
  }
  await world.sync({ only: ['channel'] });
  expect(await world.problems()).toEqual([`failing ${resource}`]);
  world.fail(() => false);
  expect((await world.sync()).status).toBe('done');
  expect(await world.problems()).toEqual([]);
  await expectMirror(world, world.channel);
});

test.each([
  [PASSING_FAULTS.unavailable, 'failed', 'failing comments'],
  [refuse(404, 'channelNotFound'), 'done', 'refused comments'],
])('the scan for new threads is a problem for as long as it gives nothing (%#)', async (fault, status, problem) => {
  const world = await watched();
  await world.sync();
  world.fail(({ params }) => params.has('allThreadsRelatedToChannelId'), fault);
  for (let run = 0; run < 5; run++) {
    world.pass(HOUR);
    expect([run, (await world.sync({ only: ['comments'] })).status, await world.problems()]).toEqual([
      run,
      status,
      [problem],
    ]);
  }
});

test('what a failed run never reached is stopped, and a bad key needs set-up', async () => {
  const world = await watched();
  await world.sync();
  world.fail(({ name }) => name === 'GET playlistItems');
  world.pass(HOUR);
  await world.sync();
  expect([await world.stateOf('videos'), await world.stateOf('comments')]).toEqual(['failed', 'stopped']);
  await world.useEnv({ YOUTUBE_API_KEY: 'mistyped' });
  await world.sync({ only: ['videos'] });
  expect(await world.problems()).toEqual(['needs_setup videos']);
});

test("a dead grant is its channel's problem, and shows in freshness and the metrics", async () => {
  const world = await watched({ channels: [SMALL, SMALL], owner: true });
  const syncBoth = async () => {
    for (const channel of world.sandbox.channels) await world.sync({}, channel);
  };
  await syncBoth();
  expect(await world.problems()).toEqual([]);
  world.sandbox.tokenError = 'invalid_grant';
  await world.useEnv({});
  world.pass(3 * DAY);
  await syncBoth();
  expect(await world.list()).toMatchObject([
    { kind: 'grant_dead', channel_id: world.channel.id, command: `tubewell auth login ${world.channel.id} --renew` },
  ]);
  expect([await world.stateOf('members'), await world.stateOf('captions')]).toEqual(['blocked', 'skipped']);
  const staleness = (await world.metric('staleness_seconds')).find(({ resource }) => resource === 'members');
  expect(Number(staleness.count) * 1000).toBeGreaterThan(3 * DAY);
  expect(await world.metric('dead_grants')).toEqual([{ count: 1 }]);
  expect(await world.metric('problems')).toContainEqual({ kind: 'grant_dead', count: 1 });

  await world.useEnv({ YOUTUBE_REFRESH_TOKEN: '' });
  await syncBoth();
  expect(await world.problems(), 'to drop a dead token is a choice').toEqual([]);
});

test("an owner's data that stops coming is a problem, whether the token is missing or its scope is refused", async () => {
  const world = await watched({ owner: true });
  await world.sync();
  world.fail(({ name }) => name === 'GET members', refuse(403, 'insufficientPermissions'));
  await world.sync();
  expect(await world.problems()).toEqual(['refused members']);
  await world.useEnv({ YOUTUBE_REFRESH_TOKEN: '' });
  for (let run = 0; run < 2; run++) await world.sync();
  expect([await world.problems(), await world.stateOf('super_chats')]).toEqual([['grant_unusable'], 'blocked']);
  await world.dismiss();
  await world.sync();
  expect([await world.problems(), await world.stateOf('super_chats')]).toEqual([[], 'skipped']);
});

test("a token that never worked is the warehouse's problem, and no channel's", async () => {
  const world = await watched({ channels: [SMALL, SMALL], env: ownerEnv('mistyped') });
  for (const channel of world.sandbox.channels) await world.sync({}, channel);
  expect(await world.list()).toMatchObject([{ kind: 'grant_dead', channel_id: null, command: 'tubewell auth login' }]);
});

test('a token for a channel that is not registered is a problem, until it is replaced or dismissed', async () => {
  const world = await watched({ channels: [SMALL, SMALL] });
  const [, personal] = world.sandbox.channels;
  const syncWith = async (token) => {
    await world.useEnv(ownerEnv(token));
    await world.sync();
    return world.list();
  };
  const wrong = world.sandbox.grant(personal);
  const named = [{ kind: 'grant_for_other_channel', message: expect.stringContaining(personal.id) }];
  expect(await syncWith(wrong)).toMatchObject(named);
  expect(await syncWith('')).toEqual([]);
  expect(await syncWith(wrong)).toMatchObject(named);
  await world.dismiss({ isForAll: false });
  expect(await world.list()).toMatchObject(named);
  await world.dismiss();
  expect(await world.list()).toEqual([]);
});

test('a refused resource is a problem at once, a refused part after a day, and either can be dismissed', async () => {
  const world = await watched();
  world.fail(
    ({ name, params }) => name === 'GET channelSections' || /^PL/.test(params.get('playlistId')),
    refuse(403, 'forbidden'),
  );
  expect((await world.sync()).status).toBe('done');
  expect(await world.problems()).toEqual(['refused sections']);
  world.pass(DAY + HOUR);
  await world.sync();
  expect((await world.problems()).sort()).toEqual(['refused playlists', 'refused sections']);
  await world.dismiss({ kinds: ['data_lost'] });
  expect(await world.problems()).toHaveLength(2);
  await world.dismiss();
  await world.sync();
  expect(await world.problems()).toEqual([]);
  await undoDismissals(world.db, { channelIds: [world.channel.id] });
  expect(await world.problems()).toHaveLength(2);
  world.fail(() => false);
  await world.sync({ retry: true });
  expect(await world.count('reporting.open_gaps')).toBe(0);
});

test('data that was lost for good is a problem for a week', async () => {
  const world = await watched({ owner: true });
  await world.sync();
  for (let count = 1; count <= 60; count++) addSuperChat(world.channel, world.now() + count * 1000);
  const after = async (time) => {
    world.pass(time);
    await world.sync();
    return world.problems();
  };
  expect([await after(HOUR), await after(6 * DAY), await after(DAY + HOUR)]).toEqual([
    ['data_lost super_chats'],
    ['data_lost super_chats'],
    [],
  ]);
});

test('a channel turns stale if nothing syncs it, or if its syncs never get quota, but not once it is removed', async () => {
  const world = await watched();
  await world.register();
  world.pass(3 * DAY);
  expect(await world.problems()).toEqual(['stale channel']);
  await world.sync();
  expect(await world.problems()).toEqual([]);
  await setDailyQuota(world.db, 0);
  for (const isStale of [false, true]) {
    world.pass(1.1 * DAY);
    expect((await world.sync()).status).toBe('paused');
    expect((await world.problems()).includes('stale videos')).toBe(isStale);
  }
  await untrackChannel(world.db, world.channel.id, world.context.now());
  expect(await world.problems()).toEqual([]);
});

test('a page of items that cannot be read is a problem, and one is not', async () => {
  const world = await watched({ channels: [{ ...SMALL, threads: 60 }] });
  const spoil = (thread) => Object.assign(thread, { tamper: ({ id }) => ({ id }) });
  spoil(world.channel.threads[0]);
  await world.sync();
  expect(await world.problems()).toEqual([]);
  world.channel.threads.forEach(spoil);
  await world.sync({ kind: 'backfill' });
  expect(await world.problems()).toEqual(['unreadable comments']);
});

test('a poll after cancel gives the cancelled passes no lease', async () => {
  const { db, channel, context, register } = await watched();
  await register();
  await addRequests(db, [channel.id], { kind: 'sync' });
  await cancelRun(db, channel.id, context.now());
  const leased = async () => {
    const leases = await Promise.all(RESOURCES.map((resource) => takeLease(db, channel.id, resource)));
    return RESOURCES.filter((_resource, place) => leases[place]);
  };
  expect(await leased()).toEqual([]);
  await resumeRun(db, channel.id, { kind: 'poll' }, context.now());
  expect(await leased()).toEqual(['videos', 'super_chats']);
});

test('a cancelled run keeps its place, which a poll leaves alone and a sync takes up', async () => {
  const world = await watched({ channels: [{ videos: 3, threads: 2000 }], owner: true });
  const threadPages = () => world.callsTo('GET commentThreads').length;
  world.sandbox.intercept = async (call) => {
    if (call === world.callsTo('GET commentThreads')[5])
      await cancelRun(world.db, world.channel.id, world.context.now());
  };
  expect((await world.sync()).status).toBe('cancelled');
  for (const only of [['super_chats'], ['videos']])
    expect((await world.sync({ kind: 'poll', only })).status).toBe('done');
  const read = threadPages();
  expect(read).toBeLessThan(15);
  expect([await world.stateOf('comments'), await world.problems()]).toEqual(['stopped', []]);
  await world.sync();
  await expectMirror(world, world.channel);
  const firstPages = world
    .callsTo('GET commentThreads')
    .filter(({ params }) => params.has('allThreadsRelatedToChannelId') && !params.has('pageToken'));
  expect(firstPages, 'the first load, and the scan for new threads').toHaveLength(2);
});
