import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Attempt } from '../../activities/attempt.ts';
import { estimateFirstLoad } from '../../activities/channels/estimate.ts';
import { fetchChannels, withYouTube } from '../../activities/channels/resolve.ts';
import { loadVideos } from '../../activities/load-videos/index.ts';
import { runLoader } from '../../activities/paging/loader.ts';
import { PACING } from '../../common/policies.ts';
import { DAY, HOUR } from '../../common/time.ts';
import { addReply, addThread, addVideo } from '../../sandbox/changes.ts';
import { PASSING_FAULTS, refuse, sendJson } from '../../sandbox/faults.ts';
import { expectMirror, fewestCalls } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const gaps = (world) =>
  world.rows('select resource, reason, filled_at is not null as is_filled from pipeline.gaps order by 1, 2');
const isChannelWide = ({ params }) => params.has('allThreadsRelatedToChannelId');

describe('a first load', () => {
  test('holds every row, for at most 2% and 8 units over the fewest calls', async () => {
    const world = await openWorld({ channels: [{ videos: 230, threads: 3000 }] });
    for (let count = 0; count < 250; count++) addReply(world.channel, world.channel.threads[5], world.now() - HOUR);
    const run = await world.sync();
    await expectMirror(world, world.channel);
    expect(run.status).toBe('done');
    expect(run.charged).toBeLessThanOrEqual(fewestCalls(world.channel) * 1.02 + 8);
    expect(await world.value('select units from pipeline.quota_ledger')).toBe(run.charged);
    expect(await gaps(world)).toEqual([]);
  });

  test('costs about what was estimated', async () => {
    const world = await openWorld({ channels: [{ videos: 120, threads: 4000 }] });
    const estimate = await withYouTube(world.context, undefined, async (youtube) =>
      estimateFirstLoad(youtube, (await fetchChannels(youtube, { id: world.channel.id }))[0]),
    );
    expect(world.sandbox.units).toBe(8);
    expect(Math.abs(Math.log2(estimate.units.total / (await world.sync()).charged))).toBeLessThan(1);
  });

  test('keeps odd values exactly, cleans what Postgres refuses, and sets aside only the bad item', async () => {
    const world = await openWorld();
    const { videos, threads } = world.channel;
    videos[0].tamper = (json) => ({ ...json, statistics: { viewCount: '9223372036854775807' } });
    videos[1].tamper = (json) => ({ ...json, snippet: { ...json.snippet, title: 'a\0b', publishedAt: 'yesterday' } });
    Object.assign(threads[0], { text: "a\0b \ud83d '); drop table x; -- \\N\t<b>👍</b>" });
    threads.splice(2, 0, threads[1]);
    await world.sync();
    expect(
      await world.rows('select view_count, like_count from youtube.videos where video_id = $1', [videos[0].id]),
    ).toEqual([{ view_count: '9223372036854775807', like_count: null }]);
    expect(await world.value('select text from youtube.comments where comment_id = $1', [threads[0].id])).toBe(
      "ab \ufffd '); drop table x; -- \\N\t<b>👍</b>",
    );
    expect(
      await world.rows("select item_id, item #>> '{snippet,publishedAt}' as kept from pipeline.rejected_items"),
    ).toEqual([{ item_id: videos[1].id, kept: 'yesterday' }]);
    expect([
      await world.count('youtube.videos'),
      await world.count('youtube.comments where parent_id is null'),
    ]).toEqual([59, 500]);
  });

  test('of an empty channel is done, with the reason', async () => {
    const world = await openWorld({ channels: [{ videos: 0, playlists: 0 }] });
    expect((await world.sync()).status).toBe('done');
    expect(await world.value("select skip_reason from reporting.freshness where resource = 'videos'")).toBe(
      'The channel has no uploads.',
    );
    expect(await gaps(world)).toEqual([]);
    addThread(world.channel, addVideo(world.channel, world.now()), world.now());
    world.pass(HOUR);
    await world.sync();
    await expectMirror(world, world.channel);
  });

  test('can be limited to some resources, and the rest follows later', async () => {
    const world = await openWorld();
    const { calls } = await world.sync({ only: ['comments'] });
    expect(new Set(calls.map(({ name }) => name))).toEqual(
      new Set(['GET channels', 'GET commentThreads', 'GET comments']),
    );
    await world.sync();
    await expectMirror(world, world.channel);
  });
});

describe('paging', () => {
  test('goes on through short and empty pages', async () => {
    const world = await openWorld();
    world.sandbox.quirks.pageSize = 17;
    world.sandbox.intercept = (call) => {
      const token = call.params.get('pageToken');
      if (token?.endsWith('!')) call.params.set('pageToken', token.slice(0, -1));
      else if (token && isChannelWide(call))
        return (response) => sendJson(response, 200, { items: [], nextPageToken: `${token}!` });
    };
    await world.sync();
    await expectMirror(world, world.channel);
    expect(world.callsTo('GET videos')).toHaveLength(2);
  });

  test('takes the later copy of a thread that comes on two pages, and counts it once', async () => {
    const [world, plain] = [await openWorld(), await openWorld()];
    const { threads } = world.channel;
    const repeated = threads.findLast(({ replies }) => replies.length === 0);
    world.sandbox.latencyMs = 50;
    world.sandbox.intercept = (call) => {
      if (call !== world.callsTo('GET commentThreads')[3]) return;
      threads.unshift(repeated);
      repeated.likes += 1;
    };
    const [run, plainRun] = [await world.sync(), await plain.sync()];
    threads.shift();
    await expectMirror(world, world.channel);
    expect([run.status, run.rows_changed - plainRun.rows_changed]).toEqual(['done', 1]);
  });

  test('starts again when a token expires', async () => {
    const world = await openWorld();
    world.sandbox.intercept = (call) => {
      if (call === world.callsTo('GET commentThreads')[3]) world.sandbox.quirks.tokenEpoch += 1;
    };
    await world.sync();
    await expectMirror(world, world.channel);
  });

  test('survives a token that loops, says so, and reads the rest video by video', async () => {
    const world = await openWorld({ channels: [{ videos: 12 }] });
    world.sandbox.intercept = (call) => {
      const nextPageToken = call.params.get('pageToken');
      if (nextPageToken && isChannelWide(call))
        return (response) => sendJson(response, 200, { items: [], nextPageToken });
    };
    await world.sync();
    await expectMirror(world, world.channel);
    expect(await gaps(world)).toContainEqual({ resource: 'comments', reason: 'tokenLoop', is_filled: true });
  });

  test('notices a listing that silently ends early, and fills it', async () => {
    const world = await openWorld({ channels: [{ videos: 12 }] });
    world.sandbox.quirks.threadsDepth = 200;
    await world.sync();
    await expectMirror(world, world.channel);
    expect(await gaps(world)).toEqual([{ resource: 'comments', reason: 'listingCutShort', is_filled: true }]);
    expect((await world.sync()).charged).toBeLessThanOrEqual(8);
  });

  test('reports uploads beyond the cap, and finds those that comments name', async () => {
    const world = await openWorld({ channels: [{ videos: 70 }] });
    world.sandbox.quirks.uploadsDepth = 50;
    const silent = addVideo(world.channel, world.now() - 3000 * DAY);
    await world.sync();
    expect(await gaps(world)).toContainEqual({ resource: 'videos', reason: 'listingCutShort', is_filled: false });
    const stored = await world.column('select video_id from youtube.videos');
    expect(stored).toEqual(expect.arrayContaining(world.channel.threads.map(({ video }) => video.id)));
    expect(stored).not.toContain(silent.id);
  });
});

describe('quota', () => {
  test('a spent budget pauses the run until the reset, and no page is read twice', async () => {
    const world = await openWorld({ channels: [{ threads: 3000 }], env: { YOUTUBE_DAILY_QUOTA: '30' } });
    expect(await world.sync()).toMatchObject({
      status: 'paused',
      charged: 30,
      resume_at: new Date('2026-06-11T07:00Z'),
    });
    for (world.pass(DAY); (await world.advance()).status === 'paused'; ) world.pass(DAY);
    await expectMirror(world, world.channel);
    expect(world.sandbox.units).toBe(fewestCalls(world.channel) + 1);
  });

  test("Google's own refusal pauses it too, and is probed again", async () => {
    const world = await openWorld();
    world.sandbox.budgets.shared = 9;
    expect((await world.sync()).status).toBe('paused');
    world.sandbox.budgets.shared = Infinity;
    world.pass(HOUR);
    expect((await world.advance()).status).toBe('done');
    await expectMirror(world, world.channel);
  });

  test("a backfill of many days does not hold up the channel's fresh data", async () => {
    const world = await openWorld({ channels: [{ threads: 6000 }], env: { YOUTUBE_DAILY_QUOTA: '25' } });
    await world.sync();
    const fresh = addThread(world.channel, addVideo(world.channel, world.now() + HOUR), world.now() + 2 * HOUR);
    world.pass(DAY);
    expect((await world.sync()).status).toBe('paused');
    expect(
      await world.count(`youtube.comments join youtube.videos using (video_id) where comment_id = '${fresh.id}'`),
    ).toBe(1);
  });
});

describe('faults', () => {
  test.each(Object.keys(PASSING_FAULTS))('%s is retried, and paid for', async (name) => {
    const world = await openWorld({
      channels: [{ videos: 5, threads: 150 }],
      env: { TUBEWELL_HTTP_TIMEOUT_SECONDS: '0.5' },
    });
    world.sandbox.intercept = (call) =>
      call === world.callsTo('GET commentThreads')[1] ? PASSING_FAULTS[name] : undefined;
    const run = await world.sync();
    await expectMirror(world, world.channel);
    expect(await world.value('select units from pipeline.quota_ledger')).toBeGreaterThanOrEqual(run.charged);
  });

  test('an outage fails the run with its reason after a bounded number of calls, and the next run goes on', async () => {
    const world = await openWorld();
    world.sandbox.intercept = ({ name, params }) =>
      name === 'GET commentThreads' && params.has('pageToken') ? PASSING_FAULTS.backendError : undefined;
    expect(await world.sync()).toMatchObject({ status: 'failed', error: expect.stringContaining('backendError') });
    expect(world.callsTo('GET commentThreads').length).toBeLessThanOrEqual(13);
    world.sandbox.intercept = () => {};
    await world.sync();
    await expectMirror(world, world.channel);
  });

  test.each([
    ['a disabled API', refuse(403, 'accessNotConfigured'), 'not enabled'],
    ['a huge response', (response) => response.end(Buffer.alloc(33 * 2 ** 20)), 'limit of 32 MB'],
  ])('%s fails the run at once', async (_name, fault, message) => {
    const world = await openWorld();
    world.sandbox.intercept = ({ name }) => (name === 'GET commentThreads' ? fault : undefined);
    expect(await world.sync()).toMatchObject({ status: 'failed', error: expect.stringContaining(message) });
    expect(world.callsTo('GET commentThreads')).toHaveLength(1);
  });

  test('a refused resource is skipped with its reason, and all else loads', async () => {
    const world = await openWorld();
    world.sandbox.intercept = ({ name }) => (name === 'GET playlists' ? refuse(403, 'playlistForbidden') : undefined);
    expect((await world.sync()).status).toBe('done');
    expect(await world.value("select skip_reason from reporting.freshness where resource = 'playlists'")).toContain(
      'playlistForbidden',
    );
    await expectMirror(world, { ...world.channel, playlists: [] });
  });

  test('an attempt that was given up for dead cannot overwrite what its retry wrote', async () => {
    const world = await openWorld({ channels: [{ videos: 5, threads: 50 }] });
    const [video] = world.channel.videos;
    let retry;
    world.sandbox.intercept = async ({ name }) => {
      if (name !== 'GET videos' || retry) return;
      const attempt = new Attempt(new AbortController().signal, PACING.load);
      retry = sleep(0).then(() => runLoader(world.context, 'videos', loadVideos, world.channel.id, 'all', attempt));
      await retry;
      return (response) =>
        sendJson(response, 200, {
          items: [{ id: video.id, snippet: { title: 'Stale', publishedAt: '2020-01-01T00:00:00Z' } }],
        });
    };
    await world.sync();
    await expectMirror(world, world.channel);
    expect(await world.count('pipeline.cursors')).toBe(0);
  });
});
