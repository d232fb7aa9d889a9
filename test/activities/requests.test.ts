// every-request.test.ts tries all the combinations. These are the costs, and the corners.

import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { createPlanner } from '../../activities/plan-sync.ts';
import { DAY, HOUR } from '../../common/time.ts';
import { addReply } from '../../sandbox/changes.ts';
import { refuse } from '../../sandbox/faults.ts';
import { reopenBuckets } from '../../warehouse/pipeline/ledger.ts';
import { addRequests } from '../../warehouse/pipeline/runs.ts';
import { setDailyQuota } from '../../warehouse/pipeline/settings.ts';
import { expectMirror, fewestCalls } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const BACKFILL = { kind: 'backfill' };

function retitle({ channel }) {
  for (const video of channel.videos) video.title = 'New title';
}

test('a backfill reads every video again when quota has stopped the sweep inside the uploads', async () => {
  const world = await openWorld({ channels: [{ videos: 120, threads: 0 }] });
  await world.sync();
  world.pass(22 * DAY);
  world.sandbox.intercept = ({ name, params }) =>
    name === 'GET playlistItems' && params.has('pageToken') ? refuse(403, 'quotaExceeded') : undefined;
  await world.sync();
  expect(await world.count("pipeline.cursors where kind = 'uploads' and paging is not null")).toBe(1);
  world.sandbox.intercept = () => {};
  await reopenBuckets(world.db);
  retitle(world);
  const { status, charged } = await world.sync(BACKFILL);
  await expectMirror(world, world.channel);
  expect([status, charged]).toEqual(['done', fewestCalls(world.channel) + 1]);
});

test('a backfill with only a key reads unlisted videos again too', async () => {
  const world = await openWorld({ channels: [{ videos: 60, threads: 0 }] });
  await world.sync();
  world.channel.videos[0].privacy = 'unlisted';
  world.pass(22 * DAY);
  await world.sync();
  retitle(world);
  await world.sync(BACKFILL);
  await expectMirror(world, world.channel);
});

test('a backfill of several days ends though it is asked for daily, and spare quota then reads its first pages again', async () => {
  const world = await openWorld({ channels: [{ videos: 4, threads: 300, playlists: 0 }] });
  const { channel } = world;
  for (const thread of channel.threads) thread.replies = [];
  await world.sync();
  world.sandbox.quirks.pageSize = 5;
  await setDailyQuota(world.db, 35);
  const statuses = [];
  while (statuses.at(-1) !== 'done' && statuses.length < 5) {
    world.pass(DAY);
    channel.threads.at(-30).text = `Edit ${statuses.length}`;
    statuses.push((await world.sync(BACKFILL)).status);
  }
  expect(statuses).toEqual(['paused', 'paused', 'done']);
  expect(await world.value("select notice from reporting.freshness where resource = 'comments'")).toContain(
    'spare quota',
  );
  await setDailyQuota(world.db);
  await world.sync();
  await expectMirror(world, channel);
});

test("a later sync keeps the look-ups that a backfill's repeat has left for spare quota", async () => {
  const world = await openWorld({ channels: [{ videos: 120, threads: 0, playlists: 0 }] });
  let lookups = 0;
  const stopAt = async (isRefused) => {
    await reopenBuckets(world.db);
    world.sandbox.intercept = async (call) => ((await isRefused(call)) ? refuse(403, 'quotaExceeded') : undefined);
  };
  await stopAt(({ name, params }) => name === 'GET playlistItems' && params.has('pageToken'));
  await world.sync();
  await stopAt(
    async ({ name }) =>
      name === 'GET videos' && (await world.count('pipeline.cursors where tier = 2')) > 0 && ++lookups,
  );
  expect([(await world.sync(BACKFILL)).status, lookups > 0]).toEqual(['done', true]);
  await stopAt(() => false);
  retitle(world);
  world.pass(HOUR);
  await world.sync();
  await expectMirror(world, world.channel);
});

const LONG_HISTORIES = {
  replies({ channel, now }) {
    for (const thread of channel.threads)
      for (let index = 0; index < 7; index++) addReply(channel, thread, now() - HOUR);
  },
  'playlist items'({ channel }) {
    const itemsOf = (list) =>
      Array.from({ length: 60 }, (_, at) => ({ id: `${list}-${at}`, video: channel.videos[0] }));
    for (let list = 0; list < 30; list++) channel.playlists.push({ id: `PL${list}`, title: 'T', items: itemsOf(list) });
  },
};

describe.each(Object.entries(LONG_HISTORIES))('a backfill that quota stops among the %s', (_name, fill) => {
  async function loaded() {
    const world = await openWorld({ channels: [{ videos: 4, threads: 60, playlists: 0 }] });
    for (const thread of world.channel.threads) thread.replies = [];
    fill(world);
    await world.sync();
    // What is left over is read beside the new listing, and again if it ends before that listing's page does. Which is first
    // depends on the machine's load, so here the listing always is.
    const listings = () => world.count("pipeline.cursors where kind in ('threads', 'playlists') and tier = 1");
    world.sandbox.intercept = async ({ name, params }) => {
      const isLeftOver = name === 'GET comments' || params.get('playlistId')?.startsWith('PL');
      while (isLeftOver && (await listings()) > 0) await sleep(20);
    };
    return world;
  }

  test('ends though it is asked for daily', async () => {
    const world = await loaded();
    await setDailyQuota(world.db, 40);
    const statuses = [];
    while (statuses.at(-1) !== 'done' && statuses.length < 6) {
      world.pass(DAY);
      statuses.push((await world.sync(BACKFILL)).status);
    }
    expect(statuses).toEqual(['paused', 'paused', 'done']);
  });

  test('costs about one backfill when it is asked for once more', async () => {
    const world = await loaded();
    const whole = (await world.sync(BACKFILL)).charged;
    await world.leaveUnits(30);
    expect((await world.sync(BACKFILL)).status).toBe('paused');
    await setDailyQuota(world.db);
    world.pass(DAY);
    const { status, charged } = await world.sync(BACKFILL);
    // Up to 15 waiting cursors are read beside the listing's first page, which may then open them again.
    expect(status).toBe('done');
    expect(charged).toBeLessThanOrEqual(whole + 15);
  });
});

test('a backfill over one that is paused in the threads repeats only the pages that were read, and finds what changed there', async () => {
  const world = await openWorld({ channels: [{ videos: 1, threads: 300, playlists: 0 }] });
  const { channel } = world;
  for (const thread of channel.threads) thread.replies = [];
  await world.sync();
  world.sandbox.quirks.pageSize = 5;
  await world.leaveUnits(16);
  const pagesIn = ({ calls }) => calls.filter(({ params }) => params.has('allThreadsRelatedToChannelId')).length;
  const first = pagesIn(await world.sync(BACKFILL));
  const newestFirst = channel.threads.toSorted((a, b) => b.publishedAt - a.publishedAt);
  // The deletion and the reply leave the video's count as it was.
  newestFirst[first * 5 - 2].text = 'Edited';
  newestFirst[first * 5 - 3].isHidden = true;
  addReply(channel, newestFirst[200], world.now());
  await setDailyQuota(world.db);
  world.pass(HOUR);
  const second = pagesIn(await world.sync(BACKFILL));
  await expectMirror(world, channel);
  // The overlap of 20 threads is 4 pages, once for the repeat and once for the new threads.
  expect(first).toBeGreaterThan(7);
  expect(second).toBe(60 + 2 * 4);
});

test('the notice of a repeat stays until the repeat is paid for, whatever syncs come meanwhile', async () => {
  const world = await openWorld({ channels: [{ videos: 220, threads: 0, playlists: 0 }] });
  const only = ['videos'];
  const askWhile = async (isRefused, request) => {
    await reopenBuckets(world.db);
    world.pass(HOUR);
    world.sandbox.intercept = async (call) => ((await isRefused(call)) ? refuse(403, 'quotaExceeded') : undefined);
    const { status } = await world.sync({ ...request, only });
    return [status, await world.value("select notice from reporting.freshness where resource = 'videos'")];
  };
  let pages = 0;
  await askWhile(({ name }) => name === 'GET playlistItems' && ++pages > 3);
  retitle(world);
  await askWhile(() => true, BACKFILL);
  const isOnSpareQuota = async () => (await world.count('pipeline.cursors where tier < 2')) === 0;
  const unpaid = ['done', expect.stringContaining('spare quota')];
  expect([await askWhile(isOnSpareQuota), await askWhile(isOnSpareQuota)]).toEqual([unpaid, unpaid]);
  await askWhile(() => false);
  expect(await world.count("youtube.videos where title <> 'New title'")).toBe(0);
  expect(await askWhile(() => false)).toEqual(['done', null]);
});

describe('a plan that Temporal asks for again', () => {
  async function joining() {
    const world = await openWorld({ channels: [{ videos: 2, threads: 0 }] });
    await world.register();
    const planner = createPlanner(world.context);
    const ask = (...only) => addRequests(world.db, [world.channel.id], { kind: 'sync', only });
    const plan = async (pass) => (await planner(world.channel.id, pass)).requested;
    await ask('comments');
    await plan(0);
    return { world, ask, plan };
  }

  test('after it has committed gives the same resources, and the next pass does not', async () => {
    const { world, ask, plan } = await joining();
    await ask('sections');
    expect(await plan(1)).toEqual(['sections']);
    await ask('playlists');
    // Another worker may be the one that is asked.
    expect((await createPlanner(world.context)(world.channel.id, 1)).requested).toEqual(['sections', 'playlists']);
    expect([await plan(2), await plan(0), await plan(2)]).toEqual([[], [], []]);
  });

  test('after its commit has failed does not take its own request for a repeat', async () => {
    const { world, ask, plan } = await joining();
    await world.rows(`
      create function refuse() returns trigger language plpgsql as $$ begin raise 'not now'; end $$;
      create constraint trigger refuse after insert on pipeline.cursors initially deferred for each row execute function refuse()`);
    await ask('sections');
    await expect(plan(1)).rejects.toThrow('not now');
    await world.rows('drop function refuse cascade');
    expect(await plan(1)).toEqual(['sections']);
  });
});
