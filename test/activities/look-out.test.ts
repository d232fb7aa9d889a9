import { expect, test } from 'vitest';
import { weeklyReadingAt } from '../../activities/look-out/rules.ts';
import { DAY, HOUR } from '../../common/time.ts';
import { addReply, addSuperChat, addThread, addVideo } from '../../sandbox/changes.ts';
import { EMPTY_LIST, PASSING_FAULTS, refuse } from '../../sandbox/faults.ts';
import { catchUp, lagCounts } from '../../sandbox/habits.ts';
import { Random } from '../../sandbox/random.ts';
import { DATA_SCOPES } from '../../sandbox/sandbox.ts';
import { askForRound, resumeRound } from '../../warehouse/pipeline/rounds.ts';
import { setDailyQuota } from '../../warehouse/pipeline/settings.ts';
import { setSkipped } from '../../warehouse/pipeline/skips.ts';
import { freshnessOf } from '../../warehouse/reporting/status.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import { payloadsOf, workflowOf } from '../support/engine.ts';
import { expectLedgerCovers, expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 10, threads: 20, playlists: 1 };
const STATISTICS = 'GET videos:batchGetStats';
const namesOf = ({ calls }) => calls.map(({ name }) => name);
const idsOf = (...channels) => channels.map(({ id }) => id).sort();
const askedIn = ({ calls }) =>
  calls.filter(({ name }) => name === STATISTICS).flatMap(({ params }) => params.get('id').split(','));
const statesOf = async (world, channel = world.channel) =>
  Object.fromEntries(
    (await freshnessOf(world.db, [channel.id], world.context.now()))
      .get(channel.id)
      .map(({ resource, state }) => [resource, state]),
  );

/** Channels whose first load, which the look-out asks for too, was two hours ago. */
async function crowd(size, shape = SMALL, options = {}) {
  const world = await openWorld({ channels: Array(size).fill(shape), ...options });
  expect((await world.look()).runs.map(({ status }) => status)).toEqual(Array(size).fill('done'));
  world.pass(2 * HOUR);
  return world;
}

/** Leaves the day this many statistics calls beyond those that the look-out leaves to syncs. */
const leaveCalls = (world, calls) =>
  world.rows(
    "insert into pipeline.quota_ledger (day, bucket, units) values ($1, 'statistics', $2) on conflict (day, bucket) do update set units = $2",
    [quotaDay(world.context.now()).day, 9000 - calls],
  );

test('quiet channels share their calls, get their history, and start no workflow', async () => {
  const world = await crowd(12);
  const viewed = world.sandbox.channels[7];
  viewed.videos[0].views += 5;
  const looked = await world.look();
  expect(namesOf(looked)).toEqual(['GET channels', STATISTICS, STATISTICS, STATISTICS]);
  expect(looked).toMatchObject({ runs: [], round: { status: 'done', units: 1, statistics_calls: 3 } });
  await expectMirror(world, viewed);
  const histories = [
    `video_statistics where video_id = '${viewed.videos[0].id}'`,
    `channel_statistics where channel_id = '${viewed.id}'`,
  ];
  for (const history of histories) expect(await world.count(`youtube.${history}`)).toBe(2);
  expect([await world.count('pipeline.runs'), await world.count('pipeline.round_channels')]).toEqual([12, 0]);
  await expectLedgerCovers(world);

  const history = await (await workflowOf(world, '', 'lookOut')).fetchHistory();
  const steps = history.events.flatMap((event) => event.activityTaskScheduledEventAttributes?.activityType.name ?? []);
  expect(steps.slice(-5)).toEqual(['readChannels', 'readStatistics', 'chooseSyncs', 'chooseSweeps', 'startSyncs']);
  expect(payloadsOf(history)).not.toContain(viewed.title);
});

test('only what has moved is synced, and an upload that a removal cancels out is found too', async () => {
  const world = await crowd(7);
  const [uploader, talker, answered, swapper, deleter] = world.sandbox.channels;
  const earlier = world.now() - HOUR;
  addThread(uploader, addVideo(uploader, earlier), earlier);
  addThread(talker, talker.videos[0], earlier);
  addReply(answered, answered.threads[0], earlier);
  swapper.videos[0].isHidden = true;
  addVideo(swapper, earlier);
  deleter.threads[0].isHidden = true;
  const looked = await world.look();
  expect(looked.synced).toEqual(idsOf(uploader, talker, answered, swapper, deleter));
  expect(namesOf(looked).filter((name) => /Sections|playlists|channels|Stats/.test(name))).toEqual([
    'GET channels',
    STATISTICS,
    STATISTICS,
  ]);
  for (const channel of world.sandbox.channels) await expectMirror(world, channel);
  world.pass(HOUR);
  expect((await world.look()).synced).toEqual([]);

  swapper.videos[0].isHidden = false;
  expect((await world.look()).synced).toEqual([swapper.id]);
  await expectMirror(world, swapper);
});

test('a change that its count lags behind arrives with the count, or with the weekly reading', async () => {
  const world = await crowd(2);
  const [late, never] = world.sandbox.channels;
  for (const channel of [late, never]) {
    lagCounts(channel);
    addVideo(channel, world.now() - HOUR);
    addThread(channel, channel.videos[0], world.now() - HOUR);
  }
  expect((await world.look()).synced).toEqual([]);
  catchUp(late);
  expect((await world.look()).synced).toEqual([late.id]);
  await expectMirror(world, late);
  world.pass(7 * DAY);
  await world.look();
  await expectMirror(world, never);
});

test('weekly readings are spread over the days, and come no sooner than a day and no later than a week after the last', () => {
  const [random, lastAt] = [new Random(1), Date.parse('2026-06-10T16:00Z')];
  const waits = Array.from({ length: 7000 }, () => (weeklyReadingAt(`UC${random.id(22)}`, lastAt) - lastAt) / DAY);
  expect([Math.min(...waits), Math.ceil(Math.max(...waits))]).toEqual([1, 7]);
  for (let day = 1; day <= 7; day++)
    expect(waits.filter((wait) => Math.ceil(wait) === day).length / 1000).toBeCloseTo(1, 0);
});

test('a quiet month costs under 1.6 units a day, finds what moves no count, and leaves retention nothing', async () => {
  const world = await crowd(3);
  const { channel, sandbox } = world;
  channel.sections[0].isHidden = true;
  channel.playlists[0].title = 'Renamed';
  channel.threads[0].text = 'Edited';
  let units = 0;
  for (let day = 1; day <= 35; day++) {
    world.pass(DAY);
    // A unit reads 50 channels, so three would bear too much of it.
    units += (await world.look()).charged - 1 + 3 / 50;
    expect(await world.problems()).toEqual([]);
    if (day === 7)
      expect(await world.column("select title from youtube.playlists where title = 'Renamed'")).toHaveLength(1);
    if (day === 22) await expectMirror(world, channel);
  }
  expect(units / 3 / 35).toBeLessThan(1.6);
  expect(await statesOf(world)).toMatchObject({
    channel: 'current',
    videos: 'current',
    comments: 'current',
    sections: 'current',
  });
  // Only the section that was removed a month ago may go.
  expect((await world.purge()).filter(({ table }) => table !== 'youtube.channel_sections')).toEqual([]);
  for (const each of sandbox.channels) await expectMirror(world, each);
  world.pass(3 * DAY);
  expect(await world.problems()).toContain('stale videos');
});

test('a sweep for which there is never spare quota is paid for before retention is due', async () => {
  const world = await crowd(1, { ...SMALL, threads: 300 });
  world.channel.threads[0].text = 'Edited';
  await setDailyQuota(world.db, 100);
  const isSwept = async () => (await world.count("youtube.comments where text = 'Edited'")) === 1;
  for (const [days, wasSwept] of [
    [22, false],
    [2, false],
    [2, true],
  ]) {
    world.pass(days * DAY);
    await world.rows("insert into pipeline.quota_ledger (day, bucket, units) values ($1, 'shared', 75)", [
      quotaDay(world.context.now()).day,
    ]);
    await world.look();
    expect(await isSwept()).toBe(wasSwept);
  }
});

test('if Google refuses a call of several channels, each gets calls of its own', async () => {
  const world = await crowd(3);
  world.sandbox.quirks.refusesMixedStatistics = true;
  world.channel.videos[0].views += 5;
  const looked = await world.look();
  expect(namesOf(looked)).toEqual(['GET channels', ...Array(4).fill(STATISTICS)]);
  expect(looked.round).toMatchObject({ status: 'done', error: null });
  await expectMirror(world, world.channel);
});

test.each([
  ['is refused', refuse(403, 'forbidden')],
  ['fails', PASSING_FAULTS.unavailable],
])('a video for which every call %s holds up no other, day after day', async (_how, fault) => {
  const world = await crowd(3, { videos: 60, threads: 0, playlists: 0 });
  const [atFault, ...others] = world.sandbox.channels.flatMap(({ videos }) => videos);
  world.sandbox.intercept = ({ name, params }) =>
    name === STATISTICS && params.get('id').includes(atFault.id) ? fault : undefined;
  for (let day = 1; day <= 3; day++) {
    world.pass(DAY);
    for (const video of others) video.views += 1;
    await world.look();
    for (const channel of world.sandbox.channels) await expectMirror(world, channel);
    expect((await world.problems()).filter((problem) => !problem.startsWith('stale'))).toEqual(['failing channel']);
  }
});

test('if Google refuses all statistics, no shared unit pays for them, and that is a problem until it is over', async () => {
  const world = await crowd(2);
  world.sandbox.intercept = ({ name }) => (name === STATISTICS ? refuse(404, 'notFound') : undefined);
  expect(await world.look()).toMatchObject({
    charged: 1,
    round: { status: 'done', error: expect.stringContaining('notFound') },
  });
  expect(await world.problems()).toEqual(['failing channel', 'failing channel']);
  world.sandbox.intercept = () => undefined;
  expect((await world.look()).charged).toBe(1);
  expect(await world.problems()).toEqual([]);
});

test('a spent statistics bucket pauses the round without spilling over, and what has moved is synced meanwhile', async () => {
  const world = await crowd(3, { ...SMALL, videos: 50 });
  const { channels, budgets, charged } = world.sandbox;
  for (const channel of channels) channel.videos[0].views += 5;
  addVideo(world.channel, world.now() - HOUR);
  budgets.statistics = (charged.get(`${quotaDay(world.context.now()).day} statistics`) ?? 0) + 1;
  const paused = await world.look();
  expect(paused).toMatchObject({ round: { status: 'paused', statistics_calls: 1 }, synced: [world.channel.id] });
  expect(
    paused.calls.filter(({ params }) => params.get('part') === 'id,statistics').every(({ units }) => units === 0),
  ).toBe(true);

  budgets.statistics = 10_000;
  world.pass(2 * HOUR);
  const from = world.sandbox.calls.length;
  await (await world.engine()).temporal.wake('lookOut', '');
  await expect.poll(() => world.value('select status from pipeline.rounds order by round_id desc')).toBe('done');
  expect(namesOf({ calls: world.sandbox.calls.slice(from) })).toEqual([STATISTICS, STATISTICS]);
  for (const channel of channels) await expectMirror(world, channel);
});

test('with no shared unit left the counts are still read, and the next round takes over the paused one', async () => {
  const world = await crowd(2);
  const [first, second] = world.sandbox.channels;
  first.videos[0].views += 5;
  addVideo(second, world.now() - HOUR);
  await world.leaveUnits(0);
  expect(await world.look()).toMatchObject({ charged: 0, round: { status: 'paused' } });
  await expectMirror(world, first);
  await setDailyQuota(world.db);
  expect((await world.look([first])).round.status).toBe('done');
  await expect.poll(() => world.count("pipeline.runs where status = 'done'")).toBe(3);
  await expectMirror(world, second);
});

test('a round that is asked for behind one which a crash left running is served, though that one pauses', async () => {
  const world = await crowd(1);
  await askForRound(world.db, { channelIds: [world.channel.id], withFollowed: false });
  await resumeRound(world.db, world.context.now());
  await world.leaveUnits(0);
  expect((await world.look()).round).toMatchObject({ round_id: 3, status: 'paused' });
});

test('a round that cannot be recorded as ended fails, so that no command waits for it', async () => {
  const world = await crowd(1);
  await world.rows("alter table pipeline.rounds add check (status <> 'done') not valid");
  expect((await world.look()).round).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('check constraint'),
  });
});

test('a run that was paused for quota goes on at the next round', async () => {
  const world = await openWorld({ channels: [{ ...SMALL, threads: 900 }] });
  await world.register();
  await world.leaveUnits(9);
  expect((await world.look()).runs[0].status).toBe('paused');
  await setDailyQuota(world.db);
  expect((await world.look()).runs[0].status).toBe('done');
  await expectMirror(world, world.channel);
});

test('when the bucket is too small for all videos, the young and the moving come first, and each has its turn within a week', async () => {
  const world = await crowd(1, { videos: 500, threads: 0, playlists: 0 });
  const { videos } = world.channel;
  const young = videos.filter(({ publishedAt }) => publishedAt > world.now() - 20 * DAY);
  const moving = videos.slice(100, 105);
  for (const video of moving) video.views += 1;
  await world.look();
  const seen = new Set();
  for (let day = 1; day <= 7; day++) {
    world.pass(DAY);
    for (const video of moving) video.views += 1;
    await leaveCalls(world, 3);
    const looked = await world.look();
    const asked = askedIn(looked);
    expect([asked.length, looked.round.videos_left_out]).toEqual([150, 350]);
    expect(asked).toEqual(expect.arrayContaining(idsOf(...young, ...moving)));
    for (const id of asked) seen.add(id);
  }
  expect(seen.size).toBe(500);
  expect(await world.problems()).toEqual([]);
});

test('a channel whose videos go uncounted for a week is not called current', async () => {
  const world = await crowd(1, { videos: 120, threads: 0, playlists: 0 });
  for (const days of [8, 1, 1, 1]) {
    world.pass(days * DAY);
    await leaveCalls(world, 0);
    await world.look();
  }
  const checks = "pipeline.resources where resource = 'videos' and checked_at > synced_at";
  expect(await world.count(checks)).toBe(0);
});

test('a failure fails the round and is a problem, and a failed sync is asked for again though nothing has moved since', async () => {
  const world = await crowd(2);
  const failing = (method) => {
    world.sandbox.intercept = ({ name }) => (name === method ? PASSING_FAULTS.unavailable : undefined);
  };
  failing('GET channels');
  expect((await world.look()).round.status).toBe('failed');
  expect(await world.problems()).toEqual(['failing channel', 'failing channel']);
  failing('GET commentThreads');
  addThread(world.channel, world.channel.videos[0], world.now() - HOUR);
  expect((await world.look()).runs).toMatchObject([{ status: 'failed' }]);
  expect(await world.problems()).toEqual(['failing comments']);
  failing('nothing');
  await world.look();
  await expectMirror(world, world.channel);
  expect(await world.problems()).toEqual([]);
});

test('empty answers mark nothing, a channel that stays away is marked and then costs nothing, and its return is noticed', async () => {
  const world = await crowd(2);
  const { channel, sandbox } = world;
  sandbox.intercept = () => EMPTY_LIST;
  await world.look();
  expect(await world.problems()).toContain('empty_answer channel');
  expect(await world.count('youtube.videos where removed_at is not null')).toBe(0);
  expect((await world.look()).charged).toBe(1);
  sandbox.intercept = () => undefined;
  await world.look();
  expect(await world.problems()).toEqual([]);

  for (const item of [channel, ...channel.videos]) item.isHidden = true;
  for (const days of [0, 2, 2, 1]) {
    world.pass(days * DAY);
    await world.look([channel]);
  }
  expect(await world.problems()).toContain('channel_gone channel');
  expect((await world.look([channel])).charged).toBe(1);
  for (const item of [channel, ...channel.videos]) item.isHidden = false;
  await world.look();
  await expectMirror(world, channel);
  expect(await world.problems()).toEqual([]);
});

test("an owner's Super Chats are read in every round, the rest every six hours, and a revoked grant is found", async () => {
  const world = await crowd(2, SMALL, { owner: DATA_SCOPES });
  const { channel, sandbox } = world;
  addSuperChat(channel, world.now());
  const hidden = Object.assign(addVideo(channel, world.now()), { privacy: 'private' });
  const soon = await world.look();
  expect([soon.synced, soon.charged]).toEqual([[channel.id], 2]);
  expect(await world.count('youtube.super_chat_events')).toBe(channel.superChats.length);
  world.pass(4 * HOUR);
  expect(namesOf(await world.look())).toContain('GET members');
  hidden.views += 5;
  world.pass(6 * HOUR);
  await world.look();
  await expectMirror(world, channel);

  for (const grant of sandbox.grants.values()) grant.isRevoked = true;
  await world.look();
  expect(await world.problems()).toEqual(['grant_dead']);
});

test('a round under a clock that was ahead holds up no later one', async () => {
  const world = await crowd(1);
  world.pass(365 * DAY);
  await world.look();
  world.pass(-365 * DAY + HOUR);
  world.channel.videos[0].views += 5;
  addThread(world.channel, world.channel.videos[0], world.now());
  world.pass(HOUR);
  await world.look();
  await expectMirror(world, world.channel);
});

test('a resource that is left out is read by no sync, backfill, round or sweep, and is loaded once it is wanted again', async () => {
  const world = await crowd(1);
  const { channel, db, context } = world;
  await setSkipped(db, channel.id, ['comments', 'playlists'], context.now());
  const from = world.sandbox.calls.length;
  addThread(channel, channel.videos[0], world.now());
  channel.playlists[0].title = 'Renamed';
  for (const read of [
    () => world.sync(),
    () => world.sync({ kind: 'backfill' }),
    () => world.sync({ only: ['comments'] }),
    () => world.look(),
  ]) {
    world.pass(26 * DAY);
    await read();
  }
  const isUnwanted = ({ name, params }) => /comment|playlists/.test(name) || params.get('playlistId')?.startsWith('PL');
  expect(world.sandbox.calls.slice(from).filter(isUnwanted)).toEqual([]);
  expect(await statesOf(world)).toMatchObject({ comments: 'skipped', playlists: 'skipped', videos: 'current' });
  expect(await world.problems()).toEqual([]);
  await setSkipped(db, channel.id, [], context.now());
  await world.look();
  await expectMirror(world, channel);
});

test('to leave a resource out stops the run that waits for it, and without videos comments are read daily with no counts', async () => {
  const world = await openWorld({ channels: [{ ...SMALL, threads: 2000 }] });
  const { channel, db, context } = world;
  await world.register();
  await world.leaveUnits(12);
  expect((await world.sync()).status).toBe('paused');
  await setSkipped(db, channel.id, ['comments'], context.now());
  await setDailyQuota(db);
  const from = world.callsTo('GET commentThreads').length;
  expect((await world.advance()).status).toBe('done');
  expect(world.callsTo('GET commentThreads')).toHaveLength(from);

  await setSkipped(db, channel.id, ['videos'], context.now());
  await world.look();
  const { id } = addThread(channel, channel.videos[0], world.now());
  world.pass(DAY);
  expect(namesOf(await world.look()).filter((name) => /videos/.test(name))).toEqual([]);
  expect(await world.count(`youtube.comments where comment_id = '${id}'`)).toBe(1);
  await expectMirror(world, channel);
});

test('comments whose videos were never loaded are kept for as long as the sweep lists them', async () => {
  const world = await openWorld({ channels: [SMALL] });
  await world.register();
  await setSkipped(world.db, world.channel.id, ['videos'], world.context.now());
  for (const days of [0, 22, 10]) {
    world.pass(days * DAY);
    await world.look();
  }
  const stored = await world.count('youtube.comments');
  await world.purge();
  expect([stored > 0, await world.count('youtube.comments')]).toEqual([true, stored]);
  world.pass(31 * DAY);
  await world.purge();
  expect(await world.count('youtube.comments')).toBe(0);
});
