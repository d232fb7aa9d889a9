import { expect, test } from 'vitest';
import { createChores } from '../../activities/chores.ts';
import { DAY, HOUR, MINUTE } from '../../common/time.ts';
import { openContext } from '../../runtime/context.ts';
import { addSuperChat } from '../../sandbox/changes.ts';
import { freePort } from '../../servers/processes.ts';
import { setSchedules } from '../../warehouse/pipeline/schedules.ts';
import { skewOf } from '../../youtube/clock.ts';
import { everything, expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const YEAR = 365 * DAY;

/** `setSkew` puts this machine's clock ahead of the sandbox's. */
async function skewedWorld(options) {
  const world = await openWorld({ channels: [{ videos: 3, threads: 10, superChats: 0 }], owner: true, ...options });
  let skewMs = 0;
  const now = () => new Date(world.now() + skewMs);
  const { google, owners } = await openContext(world.session, { now, retryPauseMs: 1 });
  Object.assign(world.context, { now, google, owners });
  await setSchedules(world.db, 'retention', [''], { every_seconds: 86_400, cron: null, time_zone: 'UTC' });
  return Object.assign(world, {
    setSkew(milliseconds) {
      skewMs = milliseconds;
    },
    retain: () => createChores(world.context).startScheduledRun({ kind: 'retention', channelId: '' }),
    data: () => everything(world, ['youtube', 'analytics']),
  });
}

test('a date is compared with the whole time that its call took, and with the age that a cache gives it', () => {
  const [sent, answered] = [new Date('2026-01-01T10:00Z'), new Date('2026-01-01T13:00Z')];
  const skewAt = (time, age) =>
    skewOf({ date: time && new Date(`2026-01-01T${time}Z`).toUTCString(), age }, sent, answered);
  expect([skewAt('11:00'), skewAt('09:00'), skewAt('15:00'), skewAt('09:00', '3600'), skewAt()]).toEqual([
    0,
    HOUR,
    -2 * HOUR,
    0,
    undefined,
  ]);
});

test.each([
  [YEAR, '365d ahead of'],
  [-3 * YEAR, '1095d behind'],
])(
  'with the clock out by %d ms nothing is stored or deleted, it is named, and all goes on once it is right',
  async (skewMs, words) => {
    const world = await skewedWorld();
    await world.sync();
    const before = await world.data();
    world.pass(HOUR);
    addSuperChat(world.channel, world.now());
    world.channel.videos[0].views += 7;
    world.setSkew(skewMs);
    expect(await world.sync()).toMatchObject({
      status: 'failed',
      needs_setup: true,
      error: expect.stringContaining(`clock is ${words} Google's`),
    });
    expect(await world.problems()).toContain('needs_setup channel');
    await world.retain();
    expect(await world.data()).toBe(before);

    world.setSkew(0);
    expect((await world.sync()).status).toBe('done');
    await world.retain();
    await expectMirror(world, world.channel);
    expect([await world.count('youtube.super_chat_events'), await world.problems()]).toEqual([1, []]);
  },
);

test('a clock that is a little out is named, and the sync goes on', async () => {
  const world = await skewedWorld();
  const said = [];
  world.scope.warn = (line) => said.push(line);
  world.setSkew(20 * MINUTE);
  expect((await world.sync()).status).toBe('done');
  expect(said).toEqual([expect.stringContaining("clock is 20m ahead of Google's")]);
});

test('what an unchecked clock stored a year ahead is brought back, and blocks nothing', async () => {
  const world = await skewedWorld();
  const [video] = world.channel.videos;
  const only = ['channel', 'videos', 'comments', 'members'];
  const syncAfter = async (milliseconds) => {
    world.pass(milliseconds);
    video.views += 100;
    await world.sync({ only });
  };
  await syncAfter(0);
  await syncAfter(YEAR);
  await syncAfter(HOUR);
  await syncAfter(-YEAR + DAY);
  const history = await world.rows(
    'select view_count::int as views, observed_at from youtube.video_statistics where video_id = $1 order by observed_at',
    [video.id],
  );
  expect(history.map(({ views }) => video.views - views)).toEqual([300, 200, 100, 0]);
  expect(
    await everything(world, ['youtube', 'pipeline']).then(
      (text) => text.match(/^(?!pipeline.quota).*2027-0\d-\d\d \d\d:.*/m)?.[0],
    ),
  ).toBeUndefined();
  expect(
    await world.value('select sum(views_gained)::int from reporting.video_daily where video_id = $1', [video.id]),
  ).toBe(300);
});

test('a Super Chat that an unchecked clock stored as years old is kept for its 30 days', async () => {
  const world = await skewedWorld();
  addSuperChat(world.channel, world.now() - MINUTE);
  await world.sync();
  await world.rows("update youtube.super_chat_events set changed_at = changed_at - interval '3 years'");
  await world.retain();
  expect(await world.count('youtube.super_chat_events')).toBe(1);
  world.pass(31 * DAY);
  await world.retain();
  expect(await world.count('youtube.super_chat_events')).toBe(0);
});

test('when Google cannot be asked for the time, retention goes by the latest sync', async () => {
  const world = await skewedWorld();
  await world.sync();
  const before = await world.data();
  world.context.google.reportingUrl = `http://127.0.0.1:${await freePort()}`;
  world.setSkew(YEAR);
  await world.retain();
  expect(await world.data()).toBe(before);
});

test('a poll that was set by a clock that was ahead comes once the clock is right', async () => {
  const world = await skewedWorld();
  await world.sync();
  await world.rows("update pipeline.channels set live_chat = 'poll'");
  let wakes = 0;
  const { watchForStreams } = createChores(world.context, async () => wakes++);
  for (const skewMs of [YEAR, 0, 0]) {
    world.setSkew(skewMs);
    await watchForStreams();
  }
  expect(wakes).toBe(2);
});

test('doctor names a wrong clock', async () => {
  const world = await openWorld({ channels: [], startAt: Date.now() - 2 * DAY });
  expect(await world.run(['doctor'])).toMatchObject({
    stdout: expect.stringMatching(/clock +failed +This machine's clock is 2d ahead/),
  });
});
