import { describe, expect, test } from 'vitest';
import { DAY, HOUR } from '../../common/time.ts';
import { addReply, addThread } from '../../sandbox/changes.ts';
import { EMPTY_LIST } from '../../sandbox/faults.ts';
import { addHeldThread, lagCounts } from '../../sandbox/habits.ts';
import { DATA_SCOPES } from '../../sandbox/sandbox.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const MARKS = ['channels', 'videos', 'comments', 'playlists', 'playlist_items', 'channel_sections']
  .map((table) => `select '${table}' from youtube.${table} where removed_at is not null`)
  .concat("select 'members' from youtube.members where left_at is not null")
  .join(' union ');

async function loaded(channel = {}, owner = DATA_SCOPES) {
  const world = await openWorld({ channels: [{ videos: 4, threads: 400, superChats: 0, ...channel }], owner });
  await world.sync();
  const syncAfter = (time, request) => {
    world.pass(time);
    return world.sync(request);
  };
  const answerEmpty = (isEmptied) => {
    world.sandbox.intercept = (call) => (isEmptied(call) ? EMPTY_LIST : undefined);
  };
  return Object.assign(world, { syncAfter, answerEmpty, marked: async () => (await world.column(MARKS)).sort() });
}

const named =
  (pattern) =>
  ({ name }) =>
    pattern.test(name);

async function expectQuestionedThenMended(world, resource) {
  await world.sync();
  expect(await world.problems()).toEqual([`empty_answer ${resource}`]);
  world.sandbox.intercept = () => undefined;
  world.pass(HOUR);
  await world.sync();
  await expectMirror(world, world.channel);
}

describe('an empty answer that contradicts what is known', () => {
  test.each([
    ['every method', named(/./), 'channel', { videos: 120 }],
    ['videos', named(/^GET videos/), 'videos', { videos: 120 }],
    ['videos.list alone', named(/^GET videos$/), 'videos'],
    ['members', named(/^GET members$/), 'members'],
    ['every kind of comment call', named(/^GET comment/), 'comments'],
    ['listings of threads alone', ({ name, params }) => name === 'GET commentThreads' && !params.has('id'), 'comments'],
    ['replies', named(/^GET comments$/), 'comments'],
    [
      'threads, after their first page',
      ({ name, params }) => name === 'GET commentThreads' && (params.has('pageToken') || params.has('id')),
      'comments',
    ],
  ])(
    'from %s, during the sweep, marks nothing and is mended by the next sync',
    async (_name, isEmptied, resource, size) => {
      const world = await loaded(size);
      for (let count = 0; count < 7; count++) addReply(world.channel, world.channel.threads[0], world.now());
      world.answerEmpty(isEmptied);
      expect((await world.syncAfter(22 * DAY)).status).toBe('done');
      expect(await world.marked()).toEqual([]);
      expect(await world.problems()).toEqual([`empty_answer ${resource}`]);
      expect(await world.value('select state from reporting.freshness where resource = $1', [resource])).toBe(
        'unconfirmed',
      );
      world.answerEmpty(() => false);
      await world.syncAfter(6 * HOUR);
      await expectMirror(world, world.channel);
      expect([await world.problems(), await world.count('reporting.open_gaps')]).toEqual([[], 0]);
    },
  );

  test.each([
    [
      'every method',
      /./,
      ['channel_sections', 'channels', 'comments', 'members', 'playlist_items', 'playlists', 'videos'],
      ['channel_gone channel'],
    ],
    ['videos', /^GET videos/, ['comments', 'videos']],
    ['members', /^GET members$/, ['members'], []],
    ['comments', /^GET comment/, ['comments'], []],
  ])('from %s is believed after three days', async (_name, pattern, tables, problems) => {
    const world = await loaded({ videos: 60 });
    world.answerEmpty(named(pattern));
    for (const days of [1, 2]) await world.syncAfter(days * DAY);
    expect(await world.marked()).toEqual([]);
    await world.syncAfter(DAY + HOUR);
    expect(await world.marked()).toEqual(tables);
    for (const table of tables.filter((name) => name !== 'members'))
      expect(await world.count(`youtube.${table} where removed_at is null`), table).toBe(0);
    if (problems) expect(await world.problems()).toEqual(problems);
  });

  test.each([
    ['comments', /^GET comment/],
    ['videos', /^GET playlistItems/],
    ['videos', /^GET videos/],
  ])('of %s in a first load (%s) is a problem until they arrive', async (resource, pattern) => {
    const world = await openWorld({ channels: [{ videos: 3, threads: 80, playlists: 0 }] });
    world.sandbox.intercept = ({ name }) => (pattern.test(name) ? EMPTY_LIST : undefined);
    await expectQuestionedThenMended(world, resource);
    expect(await world.problems()).toEqual([]);
  });
});

test.each([
  ['comments', 'GET commentThreads', { videos: 12, threads: 400 }],
  ['videos', 'GET playlistItems', { videos: 120, threads: 0, playlists: 0 }],
])(
  'a first load of %s whose answers turn empty after a page is finished by the next sync',
  async (resource, method, size) => {
    const world = await openWorld({ channels: [size] });
    world.sandbox.intercept = (call) =>
      call.name === method && call !== world.callsTo(method)[0] ? EMPTY_LIST : undefined;
    await expectQuestionedThenMended(world, resource);
    expect([await world.problems(), await world.count('reporting.open_gaps')]).toEqual([[], 0]);
  },
);

describe('a part that is missing is marked at once, though its look-up is empty:', () => {
  test.each([1, 50, 119])('%d of 120 videos', async (count) => {
    const world = await loaded({ videos: 120, threads: 100 }, false);
    for (const video of world.channel.videos.slice(0, count)) video.isHidden = true;
    await world.syncAfter(HOUR);
    await expectMirror(world, world.channel);
    expect(await world.problems()).toEqual([]);
  });

  test.each([
    ['the count follows', () => {}],
    ['the count lags', lagCounts],
  ])("all of a video's threads, while %s", async (_name, setUp) => {
    const world = await loaded({}, false);
    setUp(world.channel);
    for (const thread of world.channel.videos[0].threads) thread.isHidden = true;
    await world.syncAfter(HOUR, { kind: 'backfill' });
    await expectMirror(world, world.channel);
    expect(await world.problems()).toEqual([]);
  });
});

test('a look-up of threads that comes in pages is read to its end', async () => {
  const world = await loaded({ videos: 1 }, false);
  world.sandbox.quirks.lookupPageSize = 20;
  const [liked] = world.channel.threads.filter(({ replies }) => replies.length > 5);
  addReply(world.channel, liked, world.now() + 1000);
  await world.syncAfter(HOUR);
  expect(world.sandbox.calls.filter(({ params }) => params.has('id') && params.has('pageToken'))).toHaveLength(2);
  expect(await world.marked()).toEqual([]);
  await expectMirror(world, world.channel);
});

describe('the queue for review', () => {
  const moderated = () => loaded({ threads: 40 }, [...DATA_SCOPES, 'youtube.force-ssl']);
  const held = (world) => world.column('select comment_id from youtube.held_comments where removed_at is null');

  test('takes the replies of a thread that is put back, even if comments are not synced, and gives them back', async () => {
    const world = await moderated();
    const thread = world.channel.threads.find(({ replies }) => replies.length > 0);
    thread.isHeld = true;
    await world.syncAfter(HOUR, { only: ['held_comments'] });
    await expectMirror(world, world.channel);
    thread.isHeld = false;
    await world.syncAfter(DAY);
    await expectMirror(world, world.channel);
  });

  test('without statuses leaves published threads public, and still finds the held ones', async () => {
    const world = await moderated();
    const { channel } = world;
    const [stored, takenBack] = channel.threads;
    const fresh = addThread(channel, channel.videos[0], world.now() + 1000);
    const waiting = addHeldThread(channel, channel.videos[0], world.now());
    takenBack.isHeld = true;
    world.sandbox.quirks.queueWithoutStatus = [stored.id, fresh.id];
    for (const expected of [[waiting.id], [waiting.id, takenBack.id]]) {
      await world.syncAfter(HOUR);
      await expectMirror(world, channel);
      expect((await held(world)).sort()).toEqual(expected.sort());
    }
  });
});
