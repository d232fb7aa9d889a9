import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../common/time.ts';
import { addReply } from '../../sandbox/changes.ts';
import { publishReports } from '../../sandbox/reports.ts';
import { DATA_SCOPES } from '../../sandbox/sandbox.ts';
import { forgetAuthor, forgetChannel } from '../../warehouse/forget.ts';
import { setDailyQuota } from '../../warehouse/pipeline/settings.ts';
import { applyRetention } from '../../warehouse/retention.ts';
import { workflowOf } from '../support/engine.ts';
import { everything, everythingButErasures, expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 8, threads: 120 };
const spoil = (json) => ({ ...json, id: 7 });
const tablesOf = (findings, cause) => findings.filter((finding) => finding.cause === cause).map(({ table }) => table);

test('forgetting a channel leaves no trace of it, and the other channel whole', async () => {
  const world = await openWorld({ channels: [SMALL, SMALL], owner: true });
  const [first, second] = world.sandbox.channels;
  first.threads[0].tamper = spoil;
  await world.sync({}, first);
  await world.sync({}, second);
  const rehearsed = await forgetChannel(world.db, first.id, false);
  expect(rehearsed).toMatchObject({ 'youtube.videos': 8, 'pipeline.rejected_items': 1 });
  expect(await forgetChannel(world.db, first.id, true)).toEqual(rehearsed);
  expect(await everythingButErasures(world)).not.toMatch(
    new RegExp([first.id, ...first.videos.map(({ id }) => id)].join('|')),
  );
  await expectMirror(world, second);
  expect(await world.value("select sum(units)::int from pipeline.quota_usage where bucket = 'shared'")).toBe(
    world.sandbox.units,
  );
});

test('a forgotten author is erased everywhere, is not loaded again, and is not taken for missed replies', async () => {
  const world = await openWorld({ channels: [SMALL], owner: true });
  const { channel } = world;
  const [author] = channel.viewers;
  channel.threads.find((thread) => thread.author === author).tamper = spoil;
  await world.sync();

  expect(Object.keys(await forgetAuthor(world.db, author.id, world.context.now(), true))).toEqual(
    expect.arrayContaining(['youtube.comments', 'youtube.members', 'pipeline.rejected_items']),
  );
  expect((await world.sync()).calls.filter(({ params }) => params.has('videoId'))).toEqual([]);
  addReply(channel, channel.threads[3], world.now()).author = author;
  world.pass(HOUR);
  await world.sync({ kind: 'backfill' });
  expect(await everything(world)).not.toContain(author.id);
});

test('an author who is forgotten during a backfill is not written by it', async () => {
  const world = await openWorld({ channels: [{ videos: 8, threads: 900 }] });
  const [author] = world.channel.viewers;
  world.sandbox.intercept = async (call) => {
    if (call === world.callsTo('GET commentThreads')[3])
      await forgetAuthor(world.db, author.id, world.context.now(), true);
  };
  expect((await world.sync()).status).toBe('done');
  expect(await everything(world)).not.toContain(author.id);
});

test('retention finds only what went 30 days unread, and deletes only when told', async () => {
  const world = await openWorld({ channels: [SMALL, SMALL] });
  const [kept, abandoned] = world.sandbox.channels;
  await world.sync({}, kept);
  await world.sync({}, abandoned);
  world.pass(29 * DAY);
  await world.sync({}, kept);
  expect(await applyRetention(world.db, world.context.now(), false)).toEqual([]);

  world.pass(2 * DAY);
  const findings = await applyRetention(world.db, world.context.now(), false);
  expect([...new Set(findings.map((finding) => finding.channel_id))]).toEqual([abandoned.id]);
  await expectMirror(world, abandoned);
  expect(await applyRetention(world.db, world.context.now(), true)).toEqual(findings);
  expect(await world.column('select distinct channel_id from youtube.comments')).toEqual([kept.id]);
  await expectMirror(world, kept);

  await world.sync({}, abandoned);
  await expectMirror(world, abandoned);
});

test("a revoked grant puts the owner's data up for deletion, and not the public data", async () => {
  const world = await openWorld({ channels: [SMALL], owner: true });
  await world.sync();
  for (const grant of world.sandbox.grants.values()) grant.isRevoked = true;
  await world.sync();
  const findings = await applyRetention(world.db, world.context.now(), true);
  expect(tablesOf(findings, 'grant ended')).toEqual(
    expect.arrayContaining(['youtube.members', 'youtube.super_chat_events', 'youtube.live_streams']),
  );
  expect(await world.count('youtube.members')).toBe(0);
  await expectMirror(world, world.channel);
});

test.each(['sync', 'backfill'])('what retention deletes in the middle of a %s is fetched again', async (kind) => {
  const world = await openWorld({ channels: [{ videos: 120, threads: 1500, members: 2500 }], owner: DATA_SCOPES });
  await world.sync();
  for (const units of [14, 30]) {
    world.pass(31 * DAY);
    await world.leaveUnits(units);
    await world.sync({ kind });
    expect(await world.purge()).not.toEqual([]);
    await setDailyQuota(world.db);
    await world.sync();
    await expectMirror(world, world.channel);
    expect(await world.count('youtube.members')).toBe(2500);
  }
});

test('what retention deletes behind a walk that is under way is fetched again', async () => {
  const world = await openWorld({ channels: [{ videos: 1, threads: 900 }] });
  await world.sync();
  world.pass(31 * DAY);
  addReply(world.channel, world.channel.threads[0], world.now() - HOUR);
  let purging;
  world.sandbox.intercept = async ({ params }) => {
    if (params.has('videoId') && params.has('pageToken')) purging ??= world.purge();
    await purging;
  };
  await world.sync();
  expect(await purging).not.toEqual([]);
  await world.sync();
  await expectMirror(world, world.channel);
});

test.each([
  ['one of its replies', ({ replies }) => replies[0]],
  ['the thread', (thread) => thread],
])("a forgotten author's thread still loses its replies when %s is deleted", async (_name, pick) => {
  const world = await openWorld({ channels: [{ videos: 8, threads: 600 }] });
  const thread = world.channel.threads.find(
    ({ author, replies }) => replies.length > 1 && replies.every((reply) => reply.author !== author),
  );
  await world.sync();
  await forgetAuthor(world.db, thread.author.id, world.context.now(), true);
  pick(thread).isHidden = true;
  await world.sync();
  await expectMirror(world, world.channel, [thread.author.id]);
});

test('a download under way leaves nothing of a channel that is forgotten meanwhile', async () => {
  const world = await openWorld({ channels: [SMALL], owner: true });
  await world.sync();
  world.pass(3 * DAY);
  publishReports(world.channel, world.now());
  let forgetting;
  world.sandbox.intercept = async ({ name }) => {
    if (name.includes('media')) forgetting ??= forgetChannel(world.db, world.channel.id, true);
    await forgetting;
  };
  await world.sync();
  await (await workflowOf(world)).result();
  expect(await forgetting).toHaveProperty(['youtube.videos']);
  expect(await everythingButErasures(world)).not.toContain(world.channel.id);
});

test.each(['retention', 'removal'])(
  'an unlisted video that the sweep has just walked comes back whole from %s',
  async (loss) => {
    const world = await openWorld({ channels: [SMALL] });
    const { video } = world.channel.threads[0];
    await world.sync();
    video.privacy = 'unlisted';
    world.pass(22 * DAY);
    await world.sync();
    video.isHidden = true;
    world.pass(loss === 'retention' ? 31 * DAY : HOUR);
    await (loss === 'retention' ? world.purge() : world.sync());
    video.isHidden = false;
    await world.sync();
    await expectMirror(world, world.channel);
  },
);

test("an ended grant's private playlist takes no public one with it, in this deletion or the next", async () => {
  const world = await openWorld({ channels: [SMALL], owner: true });
  world.channel.playlists[0].privacy = 'private';
  await world.sync();
  world.pass(32 * DAY);
  await world.sync({ kind: 'backfill' });
  await world.rows('update pipeline.channels set grant_ended_at = now()');
  const foreseen = await applyRetention(world.db, world.context.now(), false);
  expect([await world.purge(), await world.purge()]).toEqual([foreseen, []]);
  expect(await world.count('youtube.playlists')).toBe(world.channel.playlists.length - 1);
});
