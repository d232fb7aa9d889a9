import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../common/time.ts';
import { addReply, addThread } from '../../sandbox/changes.ts';
import { EMPTY_LIST } from '../../sandbox/faults.ts';
import { isShown } from '../../sandbox/model.ts';
import { forgetChannel } from '../../warehouse/forget.ts';
import { BY_NAME, followVideos, removeChannel, unfollow } from '../../warehouse/pipeline/followed.ts';
import { followPlaylists } from '../../warehouse/pipeline/followed-playlists.ts';
import { setDailyQuota } from '../../warehouse/pipeline/settings.ts';
import { problemsAt } from '../../warehouse/reporting/problems.ts';
import { everythingButErasures, expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const idsOf = (items) => items.map(({ id }) => id).sort();
const namesOf = ({ calls }) => calls.map(({ name }) => name.replace('GET ', ''));

async function following(channels = Array(3).fill({ videos: 20, threads: 150, playlists: 1 })) {
  const world = await openWorld({ channels });
  return Object.assign(world, {
    follow: (videos, wantsComments = false) =>
      followVideos(world.db, idsOf(videos), BY_NAME, wantsComments, world.context.now()),
    async round(afterMs = HOUR) {
      world.pass(afterMs);
      return world.look([], true);
    },
    current: async (table = 'videos', key = 'video_id') =>
      (await world.column(`select ${key} from youtube.${table} where removed_at is null`)).sort(),
  });
}

const commentsOn = ({ threads }) => idsOf(threads.filter(isShown).flatMap((thread) => [thread, ...thread.replies]));
const busiest = ({ videos }) => videos.toSorted((a, b) => b.threads.length - a.threads.length)[0];

test('videos of several channels share their calls, and nothing else of those channels is loaded or compared', async () => {
  const world = await following();
  const videos = world.sandbox.channels.flatMap((channel) => channel.videos.slice(-2));
  await world.follow(videos);
  expect(namesOf(await world.round())).toEqual(['videos', 'channels']);
  videos[0].views += 5;
  const next = await world.round();
  expect([namesOf(next), next.runs]).toEqual([['channels', 'videos:batchGetStats'], []]);
  expect(await world.current()).toEqual(idsOf(videos));
  expect(await world.count(`youtube.video_statistics where video_id = '${videos[0].id}'`)).toBe(2);
  expect(
    await world.rows('select state, view_count, video_title from reporting.followed_videos where video_id = $1', [
      videos[0].id,
    ]),
  ).toEqual([{ state: 'current', view_count: String(videos[0].views), video_title: videos[0].title }]);
  await world.follow([videos[0]], true);
  await world.round();
  const wholes = [
    'channel_comparison',
    'channel_monthly',
    'publishing_cadence',
    'comment_activity',
    'fans',
    'video_performance where views_vs_median is not null',
  ];
  for (const view of wholes) expect(await world.count(`reporting.${view}`), view).toBe(0);
});

test('comments are read only where asked for, follow their changes, and outlast retention', async () => {
  const world = await following([{ videos: 5, threads: 900, playlists: 0 }]);
  const { channel } = world;
  const talked = busiest(channel);
  const silent = channel.videos.find((video) => video !== talked);
  await world.follow([talked], true);
  await world.follow([silent]);
  await world.round();
  expect(await world.current('comments', 'comment_id')).toEqual(commentsOn(talked));
  for (const video of [talked, silent]) addThread(channel, video, world.now());
  addReply(channel, talked.threads.at(-2), world.now());
  await world.round();
  expect(await world.current('comments', 'comment_id')).toEqual(commentsOn(talked));
  expect((await world.round()).charged).toBe(1);

  talked.threads[0].text = 'Edited';
  silent.title = 'Renamed';
  for (let days = 0; days < 36; days += 2) await world.round(2 * DAY);
  await world.purge();
  expect([await world.current(), await world.current('comments', 'comment_id')]).toEqual([
    idsOf([talked, silent]),
    commentsOn(talked),
  ]);
  expect([
    await world.count("youtube.comments where text = 'Edited'"),
    await world.count("youtube.videos where title = 'Renamed'"),
  ]).toEqual([1, 1]);
  expect(
    world.callsTo('GET commentThreads').filter(({ params }) => params.has('allThreadsRelatedToChannelId')),
  ).toEqual([]);
  expect(await world.problems()).toEqual([]);
  world.pass(3 * DAY);
  expect(new Set((await problemsAt(world.db, world.context.now())).map(({ command }) => command))).toEqual(
    new Set(['tubewell videos sync']),
  );
});

test("a playlist brings in its later videos, whoever's they are, but not one that was removed by name", async () => {
  const world = await following();
  const { db, channel, context, sandbox } = world;
  const [playlist] = channel.playlists;
  const add = (video) => playlist.items.push({ id: `item-${video.id}`, video });
  sandbox.quirks.pageSize = 2;
  await followPlaylists(db, [playlist.id], true, context.now());
  // The listing stops for quota after its first page, whose token has expired when it goes on.
  await world.leaveUnits(2);
  expect((await world.round()).round.status).toBe('paused');
  sandbox.quirks.tokenEpoch += 1;
  sandbox.quirks.pageSize = undefined;
  await setDailyQuota(db);
  await world.round();
  const dropped = playlist.items[0].video;
  await unfollow(db, [dropped.id], [], context.now());
  const later = busiest(sandbox.channels[1]);
  add(later);
  await world.round();
  const wanted = playlist.items.map(({ video }) => video).filter((video) => video !== dropped);
  expect((await world.column('select video_id from reporting.followed_videos')).sort()).toEqual(idsOf(wanted));
  expect(await world.current('comments', 'comment_id')).toEqual(expect.arrayContaining(commentsOn(later)));
  expect(namesOf(await world.round())).toEqual(['channels', 'videos:batchGetStats', 'playlists']);

  await unfollow(db, [], [playlist.id], context.now());
  expect(await world.count('pipeline.channels where is_tracked')).toBe(0);
  expect(await world.current()).toContain(later.id);
});

test('a deleted video is marked at once and may return, but an empty answer marks none until it has lasted', async () => {
  const world = await following();
  const videos = world.sandbox.channels.map(busiest);
  await world.follow(videos, true);
  await world.round();
  videos[0].isHidden = true;
  await world.round();
  expect(await world.current()).toEqual(idsOf(videos.slice(1)));
  videos[0].isHidden = false;
  await world.round();
  expect(await world.current('comments', 'comment_id')).toEqual(videos.flatMap(commentsOn).sort());

  world.sandbox.intercept = ({ name }) => (name.startsWith('GET videos') ? EMPTY_LIST : undefined);
  await world.round();
  expect([await world.current(), await world.problems()]).toEqual([
    idsOf(videos),
    Array(3).fill('empty_answer videos'),
  ]);
  await world.round(3 * DAY);
  expect([await world.current(), await world.problems()]).toEqual([[], []]);
});

test('a channel that is added whole later is loaded whole, and its followed videos go on when it is removed', async () => {
  const world = await following();
  const { channel, db, context } = world;
  const video = busiest(channel);
  await world.follow([video], true);
  await world.round();
  await world.register([channel]);
  expect(await world.count('reporting.channel_comparison')).toBe(0);
  await world.look([channel]);
  await expectMirror(world, channel);
  expect(await world.count('reporting.channel_comparison')).toBeGreaterThan(0);

  expect(await removeChannel(db, channel.id, context.now())).toBe(true);
  for (const each of channel.videos) each.views += 5;
  addThread(channel, video, world.now());
  const looked = await world.round(3 * DAY);
  expect(looked.calls.find(({ name }) => name.endsWith('Stats')).params.get('id')).toBe(video.id);
  expect(await world.current('comments', 'comment_id')).toEqual(expect.arrayContaining(commentsOn(video)));
  expect([await world.problems(), await world.count('reporting.channel_comparison')]).toEqual([[], 0]);

  world.pass(HOUR);
  await world.look([channel]);
  await expectMirror(world, channel);
  await forgetChannel(db, channel.id, true);
  expect(await everythingButErasures(world)).not.toMatch(new RegExp(`${channel.id}|${video.id}`));
});

test('a video that waits in a playlist as private is found in the round after it is published', async () => {
  const world = await following();
  const [playlist] = world.channel.playlists;
  const video = Object.assign(playlist.items[0].video, { privacy: 'private' });
  await followPlaylists(world.db, [playlist.id], false, world.context.now());
  await world.round();
  expect(await world.value('select state from reporting.followed_videos where video_id = $1', [video.id])).toBe(
    'not_found',
  );
  video.privacy = undefined;
  await world.round();
  expect(await world.current()).toContain(video.id);
});

test('to remove a channel that is known in part and gone ends its problem, and its few videos never pass for all', async () => {
  const world = await following();
  const { channel, db, context } = world;
  await world.follow(channel.videos.slice(-1));
  await world.round();
  channel.isHidden = true;
  for (const days of [0, 2, 2]) await world.round(days * DAY + HOUR);
  expect(await world.problems()).toEqual(['channel_gone channel']);
  expect(await removeChannel(db, channel.id, context.now())).toBe(false);
  expect([await world.problems(), await world.count('reporting.followed_videos')]).toEqual([[], 0]);
  channel.isHidden = false;
  await world.register([channel]);
  expect(await world.count('reporting.channel_comparison')).toBe(0);
});
