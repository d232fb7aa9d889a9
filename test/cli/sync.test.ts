import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { refuse } from '../../sandbox/faults.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { ownerEnv } from '../../sandbox/server.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 6, threads: 40 };
const commandWorld = (channels = [SMALL], options = {}) => openWorld({ channels, realTime: true, ...options });

test('sync takes channels in any form, and one that fails does not stop the others', async () => {
  const world = await commandWorld([{ ...SMALL, handle: '@井戸Pumps', title: 'Bell\u0007\u001b[2J' }, SMALL, SMALL]);
  const [first, second, third] = world.sandbox.channels;
  third.username = 'legacy';
  writeFileSync(
    join(world.folder, 'list.txt'),
    `My list\r\nhttps://youtu.be/${second.videos[0].id}\r\nyoutube.com/user/legacy\r\nyoutube.com/c/Custom\r\n@nobody\r\n`,
  );
  const { code, stdout, stderr } = await world.run(['sync', '@井戸PUMPS', first.id, '--file', 'list.txt']);
  for (const channel of world.sandbox.channels) await expectMirror(world, channel);
  expect(code).toBe(2);
  expect(stdout.match(/up to date/g)).toHaveLength(3);
  expect(stderr).toMatch(/Line 4: .*custom address[\s\S]*No channel has the handle @nobody/);
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
});

test('a spent budget exits 75 and says when, and the next sync goes on; status and quota tell of both', async () => {
  const world = await commandWorld([{ threads: 1500 }]);
  const paused = await world.run(['sync', world.channel.handle], { YOUTUBE_DAILY_QUOTA: '12' });
  expect(paused).toMatchObject({ code: 75, stdout: expect.stringMatching(/paused for quota until \d{4}-/) });
  const [status] = await world.json(['status']);
  expect(status).toMatchObject({ last_run: { status: 'paused' }, units_today: 11, next_run_at: expect.any(String) });
  expect(status.resources).toContainEqual(expect.objectContaining({ resource: 'comments', state: 'backfilling' }));

  expect((await world.json(['sync'])).channels).toMatchObject([{ status: 'done' }]);
  await expectMirror(world, world.channel);
  const [quota, text] = await Promise.all([world.json(['quota']), world.run(['status'])]);
  expect(quota.buckets[0]).toMatchObject({ bucket: 'shared', budget: 10_000, spent: world.sandbox.units });
  expect(text.stdout).toMatch(/videos +current +\w+ ago +60 +60/);
});

test('a channel for which no unit is left is remembered, and --wait goes on when there is quota again', async () => {
  const world = await commandWorld();
  expect((await world.run(['channels', 'add', world.channel.handle], { YOUTUBE_DAILY_QUOTA: '0' })).code).toBe(75);
  const waiting = world.start(['sync', '--wait'], { YOUTUBE_DAILY_QUOTA: '3' });
  await expect.poll(() => world.column('select status from pipeline.runs')).toEqual(['paused']);
  expect(waiting.child.exitCode).toBeNull();
  await world.json(['sync']);
  expect((await waiting.ended).code).toBe(0);
  await expectMirror(world, world.channel);
});

describe('what needs a person gets one line, and exit code 2', () => {
  test.each([
    ['a bad key', () => ({ YOUTUBE_API_KEY: 'hush-wrong' }), 'does not accept the API key'],
    ['no key', () => ({ YOUTUBE_API_KEY: '' }), 'No credentials'],
    ['a dead token', () => ({ YOUTUBE_API_KEY: '', ...ownerEnv('hush-dead') }), 'expired or was revoked'],
    [
      'a disabled API',
      ({ sandbox }) => {
        sandbox.intercept = () => refuse(403, 'accessNotConfigured');
      },
      'not enabled',
    ],
    [
      'an unreachable database',
      () => ({ DATABASE_URL: 'postgresql://me:hush@127.0.0.1:1/db' }),
      'Cannot connect to the database',
    ],
    ['an unknown namespace', () => ({ TEMPORAL_NAMESPACE: 'elsewhere' }), 'Cannot use Temporal'],
    ['a wrong Temporal program', () => ({ TEMPORAL_ADDRESS: '', TEMPORAL_CLI_PATH: 'nowhere' }), 'is not a program'],
  ])('%s', async (_name, spoil, message) => {
    const world = await commandWorld();
    const { code, stdout, stderr } = await world.run(['sync', world.channel.handle], spoil(world));
    expect([code, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringContaining(message)]]);
    expect(stderr).not.toContain('hush');
    expect(world.sandbox.calls.length).toBeLessThanOrEqual(1);
  });

  test('wrong usage', async () => {
    const world = await commandWorld([]);
    const runs = await Promise.all([['synk'], ['sync', '--only', 'likes'], ['query']].map((args) => world.run(args)));
    expect(runs.map(({ code }) => code)).toEqual([2, 2, 2]);
    expect(runs[1].stderr).toContain('"likes" is not one of channel, videos');
  });
});

test('settings are read from .env, and plan spends without registering', async () => {
  const world = await commandWorld();
  writeFileSync(
    join(world.folder, '.env'),
    `\uFEFFYOUTUBE_API_KEY="${world.env.YOUTUBE_API_KEY}"\r\nYOUTUBE_DAILY_QUOTA=8\r\n`,
  );
  expect(await world.json(['plan', world.channel.id], { YOUTUBE_API_KEY: undefined })).toMatchObject({
    channels: [{ videos: 6 }],
    days: 2,
  });
  expect(await world.count('pipeline.channels')).toBe(0);
});

test('channels, schedules and deletion are operated from the command line', async () => {
  const world = await commandWorld();
  const { handle, id } = world.channel;
  await world.sync();
  const [set, schedules, unasked, rehearsed, doctor] = await Promise.all([
    world.json(['channels', 'set', handle, '--live-chat', 'poll', '--reports', 'channel_basic_a3,playlist_basic']),
    world.json(['schedule', 'set', '--kind', 'backfill', '--cron', '0 3 1 * *', '--time-zone', 'Europe/Lisbon']),
    world.run(['forget', 'channel', handle]),
    world.json(['forget', 'channel', id, '--dry-run']),
    world.json(['doctor']),
  ]);
  expect(set).toMatchObject([{ live_chat: 'poll', report_types: ['channel_basic', 'playlist_basic'] }]);
  expect(schedules).toMatchObject([
    { kind: 'backfill', time_zone: 'Europe/Lisbon', next_run_at: expect.stringMatching(/-01T0[23]:00/) },
  ]);
  expect(unasked).toMatchObject({ code: 2, stderr: expect.stringContaining('--yes') });
  expect(rehearsed).toMatchObject({ deleted: false, rows: { 'youtube.videos': 6 } });
  expect(doctor.map(({ name, outcome }) => `${name} ${outcome}`)).toEqual([
    'database ok',
    'Temporal warning',
    'clock ok',
    'API key ok',
    'quota ok',
    'problems ok',
  ]);

  await world.json(['channels', 'remove', handle]);
  expect([await world.count('pipeline.schedules'), await world.count('youtube.videos')]).toEqual([0, 6]);
  await world.json(['forget', 'channel', handle, '--yes']);
  expect(await world.count('youtube.videos')).toBe(0);
});

test('live capture says what it costs, and records until the end', async () => {
  const world = await commandWorld();
  const { id, live } = addLiveStream(world.channel, world.now() - 60_000, 600_000, 20);
  world.sandbox.intercept = ({ name }) => {
    if (name === 'GET liveChat/messages') world.pass(600_000);
  };
  const { code, stdout, stderr } = await world.run([
    'live',
    'capture',
    `https://www.youtube.com/live/${id}`,
    '--interval',
    '30',
  ]);
  expect(stderr).toContain('about 660 units an hour, and streaming about 1,860');
  expect([code, stdout]).toEqual([0, expect.stringContaining(`${live.messages.length - 1} messages recorded`)]);
  expect(await world.rows('select is_tracked from pipeline.channels')).toEqual([{ is_tracked: false }]);

  const again = await world.run(['live', 'capture', id]);
  expect([again.code, again.stdout, again.stderr]).toEqual([
    0,
    stdout,
    expect.stringMatching(/recorded to its end already.\n$/),
  ]);
});

test('a stored budget holds for every command that is not given another', async () => {
  const world = await openWorld({ channels: [{ videos: 5, threads: 2000 }], realTime: true });
  const budget = async () => (await world.json(['quota'])).buckets[0].budget;
  expect(await world.json(['quota', 'set', '12'])).toEqual({ daily_quota: 12 });
  expect((await world.run(['sync', world.channel.id])).code).toBe(75);
  expect(world.sandbox.units).toBe(12);
  await world.run(['doctor'], { YOUTUBE_DAILY_QUOTA: '5' });
  expect(await budget()).toBe(5);
  await world.run(['doctor']);
  expect(await budget()).toBe(12);
  expect((await world.run(['quota', 'set', '1.5'])).code).toBe(2);
  await world.json(['quota', 'set', '20,000']);
  expect([await budget(), await world.count('pipeline.requests')]).toEqual([20_000, 1]);
});

test.each([[['sync']], [['channels', 'add']]])(
  '%s follows a handle that has moved to another channel',
  async (command) => {
    const world = await openWorld({ channels: Array(2).fill({ videos: 2, threads: 5 }), realTime: true });
    const [former, holder] = world.sandbox.channels;
    const { handle } = former;
    await world.sync();
    [former.handle, holder.handle] = ['@renamed', handle];
    expect((await world.run([...command, handle])).code).toBe(0);
    expect(await world.column('select channel_id from youtube.channels where handle = $1', [handle])).toEqual([
      holder.id,
    ]);
    expect(await world.count('pipeline.channels where is_tracked')).toBe(2);
    await expectMirror(world, command[0] === 'sync' ? holder : former);
  },
);
