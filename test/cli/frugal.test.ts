import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addThread, addVideo } from '../../sandbox/changes.ts';
import { PASSING_FAULTS } from '../../sandbox/faults.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 10, threads: 20, playlists: 1 };
const worldOf = (size, options) => openWorld({ channels: Array(size).fill(SMALL), realTime: true, ...options });
const idsOf = ({ sandbox }) => sandbox.channels.map(({ id }) => id);

test.concurrent('sync --changed says what it looked at, and its exit code is that of a sync', async ({
  onTestFinished,
}) => {
  const world = await worldOf(3, { whenFinished: onTestFinished });
  await world.json(['sync', '--changed', ...idsOf(world)]);
  expect((await world.json(['schedule'])).map(({ is_changed_only }) => is_changed_only)).toEqual([true, true, true]);
  addVideo(world.channel, world.now());
  const { stdout } = await world.run(['sync', '--changed']);
  expect(stdout).toMatch(
    /^Looked at 3 channels for 1 unit and 1 statistics call: 2 unchanged, 1 to sync.\nSandbox 1: up to date/,
  );
  expect(await world.json(['sync', '--changed'])).toMatchObject({
    channels: [],
    look_out: { channels: 3, unchanged: 3, units: 1 },
  });
  expect((await world.run(['status', '--check'])).stdout).toMatch(
    /no problems.\nThe look-out's latest round began .*: done/,
  );

  expect((await world.run(['sync', '--changed', '--only', 'videos'])).code).toBe(2);
  expect((await world.run(['sync', '--changed'], { YOUTUBE_API_KEY: 'mistyped' })).code).toBe(2);
  expect((await world.run(['status', '--check'])).code).toBe(1);
  expect((await world.run(['sync', '--changed'], { YOUTUBE_DAILY_QUOTA: '1' })).code).toBe(75);
  world.sandbox.intercept = () => PASSING_FAULTS.unavailable;
  expect((await world.run(['sync', '--changed'])).code).toBe(1);
  world.sandbox.intercept = () => undefined;
  await world.json(['sync', '--changed', '--strict']);
});

test.concurrent('a round that is killed goes on from its place, and loses nothing that it had found', async ({
  onTestFinished,
}) => {
  const world = await openWorld({
    channels: Array(2).fill({ ...SMALL, videos: 400 }),
    realTime: true,
    whenFinished: onTestFinished,
  });
  const { channels } = world.sandbox;
  await world.json(['sync', ...idsOf(world)]);
  for (const channel of channels) {
    for (const video of channel.videos) video.views += 1;
    addThread(channel, channel.videos[0], world.now());
    channel.videos[1].isHidden = true;
  }
  const from = world.callsTo('GET videos:batchGetStats').length;
  const killed = world.start(['sync', '--changed']);
  world.sandbox.intercept = () => {
    if (world.callsTo('GET videos:batchGetStats').length > from + 12) killed.child.kill('SIGKILL');
  };
  expect((await killed.ended).code).toBeNull();
  world.sandbox.intercept = () => undefined;
  const before = world.callsTo('GET videos:batchGetStats').length;
  world.start(['worker']);
  await expect.poll(() => world.count("pipeline.runs where status = 'done'")).toBe(4);
  expect(world.callsTo('GET videos:batchGetStats').length - before).toBe(4);
  for (const channel of channels) await expectMirror(world, channel);
});

test.concurrent('schedule set and plan give the daily cost, which is what a sync then spends, and suggest --changed', async ({
  onTestFinished,
}) => {
  const world = await worldOf(7, { whenFinished: onTestFinished });
  await world.json(['sync', ...idsOf(world)]);
  const before = world.sandbox.units;
  await world.json(['sync']);
  const aDay = 288 * (world.sandbox.units - before);
  const costIn = ({ stdout }) => Number(stdout.match(/costs about ([\d,]+) units a day/)[1].replace(',', ''));
  const often = await world.run(['schedule', 'set', '--every', '5m']);
  expect(costIn(often) / aDay).toBeCloseTo(1, 2);
  expect(often.stdout).toMatch(/do not fit in the budget of 10,000.*schedule set --changed` it would be about 29\d/);
  expect((await world.run(['schedule', 'set', '--cron', '*/5 * * * *', '--json'])).stderr).toContain('do not fit');
  expect((await world.run(['channels', 'add', world.channel.id])).stderr).toContain('schedule set --changed');
  const { daily } = await world.json(['plan', world.channel.id]);
  expect([daily.units, daily.with_other_schedules].map((units) => Math.round((7 * units) / aDay))).toEqual([1, 7]);

  const looked = await world.run(['schedule', 'set', '--changed']);
  expect(looked.stdout).toMatch(/sync --changed +\*\/5/);
  expect([costIn(looked), looked.stdout.includes('do not fit')]).toEqual([daily.with_changed, false]);
  expect((await world.run(['schedule', 'set', '--changed', '--kind', 'backfill'])).code).toBe(2);
});

test.concurrent('sync --only says that the whole channel is scheduled, and the command that it gives prevents that', async ({
  onTestFinished,
}) => {
  const world = await worldOf(1, { whenFinished: onTestFinished });
  const { stderr } = await world.run(['sync', world.channel.id, '--only', 'videos']);
  const command = stderr.match(/now registered and scheduled.*`tubewell (channels set .* --skip .*)`/)[1].split(' ');
  expect((await world.json(command))[0].skipped).toEqual(expect.arrayContaining(['comments', 'playlists']));
  expect((await world.run(['sync', world.channel.id, '--only', 'videos'])).stderr).not.toContain('--skip');
  await world.json(['sync']);
  const { channels } = await world.json(['verify']);
  expect(channels[0].not_checked).toContainEqual({ resource: 'comments', reason: 'it is left out with --skip' });
  expect((await world.json(['plan', world.channel.id])).channels[0].units.comments).toBe(0);
  expect(world.callsTo('GET commentThreads')).toEqual([]);
  for (const wrong of ['channel', 'none,comments'])
    expect((await world.run(['channels', 'set', world.channel.id, '--skip', wrong])).code).toBe(2);
});

test.concurrent('videos add follows what it can and names the rest, and no command takes such a channel for a whole one', async ({
  onTestFinished,
}) => {
  const world = await worldOf(2, { whenFinished: onTestFinished });
  const [one, two] = world.sandbox.channels;
  one.videos[1].id = '-dashFirst1';
  writeFileSync(
    join(world.folder, 'list.csv'),
    `Name,Link\nSeries,https://www.youtube.com/playlist?list=${two.playlists[0].id}\n`,
  );
  const added = await world.run([
    'videos',
    'add',
    `youtu.be/${one.videos[0].id}`,
    '-dashFirst1',
    'mistyped123',
    '--file',
    'list.csv',
  ]);
  expect([added.code, added.stderr]).toEqual([2, expect.stringContaining('does not give the video mistyped123')]);
  const { videos, playlists } = await world.json(['videos']);
  expect([videos.length, playlists.length]).toEqual([2 + two.playlists[0].items.length, 1]);
  expect((await world.json(['schedule'])).map(({ kind }) => kind)).toEqual(['videos']);

  await world.json(['videos', 'add', '--comments', one.videos[0].id]);
  await world.run(['sync', '--only', 'videos']);
  expect(world.callsTo('GET commentThreads')).toEqual([]);
  expect((await world.json(['sync'])).look_out).toMatchObject({ channels: 2, status: 'done' });
  await world.json(['videos', 'sync', '--retry', '--strict']);
  expect(await world.count('youtube.comments where parent_id is null')).toBe(one.videos[0].threads.length);
  expect((await world.json(['report', '--out', 'all.html'])).channels).toBe(0);
  for (const command of [['report'], ['verify'], ['schedule', 'pause']])
    expect((await world.run([...command, one.id])).stderr).toContain('Only single videos');
  expect((await world.run(['videos', 'add', '--comment', one.videos[0].id])).stderr).toContain('no option --comment');
  expect(await world.count('youtube.videos')).toBe(videos.length);

  expect(await world.json(['videos', 'remove', two.playlists[0].id, '-dashFirst1', one.videos[0].id])).toEqual({
    videos: videos.length,
    playlists: 1,
  });
  expect(await world.json(['schedule'])).toEqual([]);
});

test.concurrent("without a key, a command names the grant with which it reads other channels, and is silent about the owner's own", async ({
  onTestFinished,
}) => {
  const world = await worldOf(2, { owner: true, env: { YOUTUBE_API_KEY: '' }, whenFinished: onTestFinished });
  const [own, rival] = idsOf(world);
  const said = async (...args) => Object.values(await world.run(args)).join('\n');
  expect(await said('sync', own, '--only', 'channel')).not.toContain('YOUTUBE_API_KEY is not set');
  for (const command of [['plan', rival], ['channels', 'add', rival], ['sync', '--changed'], ['doctor']])
    expect(await said(...command)).toContain(
      `the grant of @sandbox1 (${own}) in YOUTUBE_REFRESH_TOKEN is used to read 1 other channel`,
    );
});
