import { describe, expect, test } from 'vitest';
import { upperBound } from '../../activities/verify/bound.ts';
import { verifyChannels } from '../../activities/verify/index.ts';
import { queueRepairs } from '../../activities/verify/repair.ts';
import { DAY, HOUR } from '../../common/time.ts';
import { RESOURCES } from '../../resources/index.ts';
import { addMember, addReply, addSuperChat, addThread, addVideo } from '../../sandbox/changes.ts';
import { addHeldThread } from '../../sandbox/habits.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { publishReports } from '../../sandbox/reports.ts';
import { DATA_SCOPES, READING_SCOPES } from '../../sandbox/sandbox.ts';
import { forgetAuthor } from '../../warehouse/forget.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

async function synced(options = {}, channels = [{ videos: 20, threads: 300 }]) {
  const world = await openWorld({ channels, owner: DATA_SCOPES, ...options });
  for (const channel of world.sandbox.channels) await world.sync({}, channel);
  world.verify = async (units = 50) => (await verifyChannels(world.context, [world.channel.id], units))[0];
  return world;
}

const oldFaults = ({ differences }) => [
  ...new Set(differences.filter(({ is_old }) => is_old).map(({ table, fault }) => `${table} ${fault}`)),
];
const oldest = (table, key, where = 'true') =>
  `${key} = (select ${key} from youtube.${table} where ${where} order by 1 limit 1)`;
const THREAD = oldest('comments', 'comment_id', 'reply_count = 0');
const REPLY = oldest(
  'comments',
  'comment_id',
  'parent_id in (select comment_id from youtube.comments where reply_count > 7)',
);
const copyOf = (table, where, changes) =>
  `insert into youtube.${table} select (jsonb_populate_record(t, '${JSON.stringify(changes)}')).* from youtube.${table} as t where ${where}`;

const DAMAGES = [
  ['videos missing', `delete from youtube.videos where ${oldest('videos', 'video_id')}`],
  ['videos stale', `update youtube.videos set title = 'Wrong' where ${oldest('videos', 'video_id')}`],
  ['videos wrongly_marked', `update youtube.videos set removed_at = now() where ${oldest('videos', 'video_id')}`],
  ['videos wrongly_marked', copyOf('videos', oldest('videos', 'video_id'), { video_id: 'ghost', comment_count: null })],
  ['comments missing', `delete from youtube.comments where ${THREAD}`],
  ['comments missing', `delete from youtube.comments where ${REPLY}`],
  ['comments stale', `update youtube.comments set text = 'Wrong' where ${THREAD}`],
  ['comments stale', `update youtube.comments set text = 'Wrong' where ${REPLY}`],
  ['comments wrongly_marked', `update youtube.comments set removed_at = now() where ${THREAD}`],
  ['comments wrongly_marked', copyOf('comments', THREAD, { comment_id: 'ghost' })],
  ['comments wrongly_marked', copyOf('comments', REPLY, { comment_id: 'ghost reply' })],
  ['channels stale', "update youtube.channels set title = 'Wrong'"],
  ['playlists missing', `delete from youtube.playlists where ${oldest('playlists', 'playlist_id')}`],
  [
    'playlist_items missing',
    `delete from youtube.playlist_items where ${oldest('playlist_items', 'playlist_item_id')}`,
  ],
  ['playlist_items stale', 'update youtube.playlist_items set position = position + 1'],
  ['channel_sections wrongly_marked', 'update youtube.channel_sections set removed_at = now()'],
  ['members missing', `delete from youtube.members where ${oldest('members', 'spell_id')}`],
  ['members wrongly_marked', 'update youtube.members set left_at = now()'],
  ['super_chat_events stale', 'update youtube.super_chat_events set amount_micros = 1'],
];

test('each kind of damage is found and named, and a sync mends what is queued', async () => {
  const world = await synced();
  for (let count = 0; count < 9; count++) addReply(world.channel, world.channel.threads[0], world.now() - HOUR);
  await world.sync();
  for (const [fault, damage] of DAMAGES) {
    await world.rows(damage);
    const verification = await world.verify();
    expect(oldFaults(verification), damage).toEqual([fault]);
    await queueRepairs(world.context, verification);
    world.pass(HOUR);
    await world.advance();
    expect((await world.verify()).differences, damage).toEqual([]);
  }
  await expectMirror(world, world.channel);
});

test('what has changed since the sync is shown, and is no fault', async () => {
  const world = await synced();
  const { channel } = world;
  world.pass(HOUR);
  addThread(channel, addVideo(channel, world.now()), world.now());
  addReply(channel, channel.threads[0], world.now());
  Object.assign(channel.threads[1], { text: 'Edited', editedAt: world.now() });
  addVideo(channel, world.now());
  channel.threads.find(({ video }) => video !== channel.threads[0].video).isHidden = true;
  for (const item of [channel.videos.at(-4), channel.playlists[0].items[0], channel.members[0]]) item.isHidden = true;
  addMember(channel, world.now());
  addSuperChat(channel, world.now() - 1);
  const verification = await world.verify();
  expect(verification.differences.filter(({ is_old, table }) => is_old && table !== 'playlist_items')).toEqual([]);
  expect(verification.differences.length).toBeGreaterThan(9);
});

test('what is rightly absent or marked is no difference', async () => {
  const world = await synced();
  const { threads, videos } = world.channel;
  threads[0].isHidden = videos[1].isHidden = videos[2].hasCommentsOff = true;
  videos[3].privacy = 'private';
  videos[4].privacy = 'unlisted';
  await forgetAuthor(world.db, threads[1].author.id, world.context.now(), true);
  world.pass(DAY);
  await world.sync();
  expect((await world.verify()).differences).toEqual([]);
  await world.useEnv({ YOUTUBE_REFRESH_TOKEN: '' });
  expect((await world.verify()).differences).toEqual([]);
});

test('a large channel is sampled within the units, and the bound says how much that shows', async () => {
  const world = await synced({ owner: false }, [{ videos: 300, threads: 5000 }]);
  const before = world.sandbox.units;
  const { units, resources } = await world.verify(20);
  expect([units, world.sandbox.units - before]).toEqual([20, 20]);
  const comments = resources.find(({ resource }) => resource === 'comments');
  expect(comments).toMatchObject({ old: 0, is_complete: false, upper_bound: upperBound(0, comments.checked) });
  expect(comments.checked).toBeGreaterThan(300);
});

test("the bound is Wilson's, one-sided", () => {
  expect([upperBound(0, 100), upperBound(10, 100), upperBound(5, 5)].map((share) => share.toFixed(3))).toEqual([
    '0.026',
    '0.160',
    '1.000',
  ]);
});

describe('the command', () => {
  test('exits 1 on an old difference until it is repaired, and 75 without quota', async () => {
    const world = await synced({ realTime: true });
    expect(await world.run(['verify'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/comments +[\d,]+ +0 +0 +0 +0 +0%, of all/),
    });
    await world.rows(`delete from youtube.comments where ${THREAD}`);
    expect(await world.run(['verify', world.channel.handle])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/youtube.comments \S+ is missing/),
    });
    expect(await world.count('pipeline.cursors')).toBe(0);
    const repair = await world.run(['verify', '--repair', '--json']);
    expect([repair.code, JSON.parse(repair.stdout).queued]).toEqual([1, true]);
    await world.sync();
    expect((await world.run(['verify'])).code).toBe(0);
    expect((await world.run(['verify'], { YOUTUBE_DAILY_QUOTA: '1' })).code).toBe(75);
    expect(await world.run(['verify', '--units', 'many'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('whole number'),
    });
  });

  test('shares its units, and names the channels that they did not reach', async () => {
    const world = await synced({ realTime: true, owner: false }, Array(3).fill({ videos: 20, threads: 300 }));
    const { channels, unchecked } = await world.json(['verify', '--units', '25']);
    expect([channels.map(({ units }) => units), unchecked.length]).toEqual([[10, 10], 1]);
  });
});

describe("an owner's other resources", () => {
  async function ownersWorld() {
    const world = await openWorld({
      channels: [{ videos: 4, threads: 20 }],
      owner: [...READING_SCOPES, 'youtube.force-ssl'],
    });
    const { channel } = world;
    addLiveStream(channel, world.now() - 3 * DAY, HOUR, 1);
    addHeldThread(channel, channel.videos[0], world.now() - DAY);
    channel.jobs.push({ id: 'job', typeId: 'channel_basic_a3', createdAt: world.now() - 2 * DAY });
    publishReports(channel, world.now());
    channel.reports = channel.reports.slice(-4).map((report) => ({ ...report, createdAt: world.now() - HOUR }));
    await world.sync();
    world.verify = async () => (await verifyChannels(world.context, [channel.id], 50))[0];
    return world;
  }
  const FIRST_DAY = 'date = (select min(date) from analytics.channel_basic)';

  test.each([
    ['analytics.channel_basic missing', `delete from analytics.channel_basic where ${FIRST_DAY}`],
    ['analytics.channel_basic stale', `delete from analytics.channel_basic where ${FIRST_DAY} and country_code = 'US'`],
    ['live_broadcasts missing', 'delete from youtube.live_broadcasts'],
    ['live_streams wrongly_marked', 'update youtube.live_streams set removed_at = now()'],
    ['held_comments missing', 'delete from youtube.held_comments'],
  ])('%s is found, and one repair mends it', async (fault, damage) => {
    const world = await ownersWorld();
    expect((await world.verify()).differences).toEqual([]);
    await world.rows(damage);
    const found = await world.verify();
    expect(oldFaults(found)).toEqual([fault]);
    await queueRepairs(world.context, found);
    await world.advance();
    expect((await world.verify()).differences).toEqual([]);
  });

  test('a backfill brings back a deleted day of a report, and what is not checked is named', async () => {
    const world = await ownersWorld();
    const lines = await world.count('analytics.channel_basic');
    await world.rows(`delete from analytics.channel_basic where ${FIRST_DAY}`);
    await world.sync({ kind: 'backfill', only: ['reports'] });
    expect(await world.count('analytics.channel_basic')).toBe(lines);
    const { resources, not_checked } = await world.verify();
    expect(not_checked.map(({ resource }) => resource)).toEqual(['captions', 'live_chat']);
    expect(resources.length + not_checked.length).toBe(RESOURCES.length + 1);
  });
});
