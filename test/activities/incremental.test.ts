import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../common/time.ts';
import { addReply, addThread, addVideo } from '../../sandbox/changes.ts';
import { refuse } from '../../sandbox/faults.ts';
import { everything, expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

async function loaded(channel = { videos: 70, threads: 1500 }, options = {}) {
  const world = await openWorld({ channels: [channel], ...options });
  await world.sync();
  world.pass(HOUR);
  return world;
}

const walked = ({ calls }) => calls.flatMap(({ params }) => params.get('videoId') ?? []);

describe('with nothing new', () => {
  test('a sync of a large channel costs at most 8 units, reads every count, and rewrites no row', async () => {
    const world = await loaded({ videos: 600, threads: 2000, playlists: 160 });
    const before = await everything(world, ['youtube']);
    const versions = () =>
      world.value(
        'select sum(xmin::text::bigint) from (select xmin from youtube.videos union all select xmin from youtube.comments) as written',
      );
    const written = await versions();
    const run = await world.sync();
    expect(run.charged).toBeLessThanOrEqual(8);
    expect(run.calls.filter(({ name }) => name === 'GET videos:batchGetStats')).toHaveLength(12);
    expect([await everything(world, ['youtube']), await versions()]).toEqual([before, written]);
  });

  test.each([
    [
      'refused',
      ({ sandbox }) => {
        sandbox.intercept = ({ name }) => (name.endsWith('Stats') ? refuse(404, 'notFound') : undefined);
      },
    ],
    [
      'spent',
      ({ sandbox }) => {
        sandbox.budgets.statistics = 1;
      },
    ],
    [
      'spent part of the way',
      ({ sandbox }) => {
        sandbox.budgets.statistics = 3;
      },
    ],
    [
      'refused for one call among several',
      ({ sandbox, callsTo }) => {
        sandbox.intercept = (call) =>
          call === callsTo('GET videos:batchGetStats')[2] ? refuse(403, 'forbidden') : undefined;
      },
    ],
  ])('counts come from videos.list when batchGetStats is %s', async (_name, spoil) => {
    const world = await loaded({ videos: 160, threads: 50 });
    spoil(world);
    for (const video of world.channel.videos) video.views += 1;
    expect((await world.sync()).status).toBe('done');
    await expectMirror(world, world.channel);
  });
});

describe('new things', () => {
  test('pinned old comments do not stop the scan', async () => {
    const world = await loaded();
    const { channel } = world;
    world.sandbox.quirks.pinsChannelWide = true;
    for (const video of channel.videos.slice(0, 30)) [video.pinned] = video.threads;
    for (let count = 0; count < 260; count++)
      addThread(channel, channel.videos[count % 70], world.now() - MINUTE - count * 1000);
    expect(walked(await world.sync())).toEqual([]);
    await expectMirror(world, channel);
  });

  test('a video that appears far down the uploads is found, with its old comments', async () => {
    const world = await loaded({ videos: 160, threads: 400 });
    addThread(world.channel, addVideo(world.channel, world.now() - 500 * DAY), world.now() - 499 * DAY);
    await world.sync();
    await expectMirror(world, world.channel);
  });

  test('a late reply on a small video is found at once, by walking only that video', async () => {
    const world = await loaded();
    const [video] = world.channel.videos;
    addReply(world.channel, video.threads[0], world.now() - MINUTE);
    expect(walked(await world.sync())).toEqual([video.id]);
    await expectMirror(world, world.channel);
    expect(walked(await world.sync())).toEqual([]);
  });

  test('a count that moves for comments that are never listed costs once', async () => {
    const world = await loaded();
    world.channel.videos[3].surplus += 4;
    expect(walked(await world.sync())).toEqual([world.channel.videos[3].id]);
    expect(walked(await world.sync())).toEqual([]);
  });

  test('on a tight budget the video with most to find goes first, and the rest waits', async () => {
    const world = await loaded({ videos: 30, threads: 600 });
    const { channel } = world;
    for (const video of channel.videos.slice(0, 15)) addReply(channel, video.threads[0], world.now() - MINUTE);
    for (const thread of channel.videos[9].threads.slice(1, 5)) addReply(channel, thread, world.now() - MINUTE);
    await world.rows('update pipeline.settings set daily_quota = $1', [world.sandbox.units + 10]);
    const run = await world.sync();
    expect(run.status).toBe('paused');
    expect(walked(run)).toContain(channel.videos[9].id);
    world.pass(DAY);
    await world.advance();
    await expectMirror(world, channel);
  });
});

describe('removals', () => {
  test('what is deleted is marked and kept, and unmarked when it returns', async () => {
    const world = await loaded();
    const { channel } = world;
    const withReplies = channel.threads.filter(
      ({ replies, video }) => replies.length > 0 && video !== channel.videos[2],
    );
    const gone = [
      channel.videos[2],
      withReplies[0],
      withReplies[1].replies[0],
      withReplies.findLast(({ replies }) => replies.length > 5).replies[5],
      channel.sections[0],
      channel.playlists[0],
      channel.playlists[1].items[0],
    ];
    const stored = await world.count('youtube.comments');
    for (const isHidden of [true, false]) {
      for (const item of gone) item.isHidden = isHidden;
      await world.sync();
      await expectMirror(world, channel);
      expect(await world.count('youtube.comments')).toBe(stored);
      world.pass(HOUR);
    }
  });

  test('comments that arrive after their video was marked are marked too, and come back with it', async () => {
    const world = await loaded({ videos: 4, threads: 200 });
    const { channel, sandbox } = world;
    const [video] = channel.videos;
    // Each page of comments is as if read just before the video was deleted.
    sandbox.intercept = ({ name }) => {
      video.isHidden = !name.startsWith('GET comment');
    };
    await world.sync({ kind: 'backfill' });
    sandbox.intercept = () => {};
    video.isHidden = true;
    await expectMirror(world, channel);
    video.isHidden = false;
    await world.sync();
    await expectMirror(world, channel);
  });

  test('a listing that fails half way marks nothing', async () => {
    const world = await loaded({ videos: 2, threads: 600 });
    world.channel.threads[0].isHidden = true;
    world.channel.sections[0].isHidden = true;
    world.sandbox.intercept = ({ name, params }) =>
      name === 'GET channelSections' || (params.has('videoId') && params.has('pageToken'))
        ? refuse(403, 'forbidden')
        : undefined;
    await world.sync();
    expect([
      await world.count('youtube.comments where removed_at is not null'),
      await world.count('youtube.channel_sections where removed_at is not null'),
    ]).toEqual([0, 0]);
    expect(await world.column('select resource from reporting.open_gaps order by 1')).toEqual(['comments', 'sections']);
  });
});

describe('the sweep', () => {
  test('finds edits, likes and old titles within 30 days, and does not read again what is fresh', async () => {
    const world = await loaded();
    const { videos, threads, playlists } = world.channel;
    videos[0].title = 'Renamed';
    Object.assign(threads[0], { text: 'Edited', editedAt: world.now() });
    threads.find(({ replies }) => replies.length > 5).replies[5].likes += 9;
    playlists[0].items.reverse();
    world.pass(10 * DAY);
    expect((await world.sync()).charged).toBeLessThanOrEqual(8);
    world.pass(12 * DAY);
    await world.sync();
    await expectMirror(world, world.channel);
    expect((await world.sync()).charged).toBeLessThanOrEqual(8);
  });

  test('takes only spare quota, and a run does not wait for it', async () => {
    const world = await loaded();
    world.pass(22 * DAY);
    await world.leaveUnits(30);
    const run = await world.sync();
    expect(run.status).toBe('done');
    expect(run.charged).toBeLessThan(25);
    expect(await world.count('pipeline.cursors')).toBeGreaterThan(0);
  });
});

test('a backfill of a range reads that range again and no other', async () => {
  const world = await loaded();
  const { threads } = world.channel;
  for (const index of [100, 1200, 1450]) threads[index].text = 'Edited';
  const [since, until] = [1100, 1300].map((index) => new Date(threads[index].publishedAt).toISOString());
  const { calls } = await world.sync({ kind: 'backfill', since, until });
  expect(await world.column("select comment_id from youtube.comments where text = 'Edited'")).toEqual([
    threads[1200].id,
  ]);
  expect(calls.filter(({ name }) => name === 'GET commentThreads').length).toBeLessThanOrEqual(5);
});

test('history grows with change, and still tells unchanged from not observed', async () => {
  const world = await loaded({ videos: 1, threads: 0 });
  const [video] = world.channel.videos;
  for (const [days, gain] of [
    [1, 0],
    [1, 0],
    [3, 30],
    [1, 0],
  ]) {
    world.pass(days * DAY);
    video.views += gain;
    if (gain) video.title = 'Renamed';
    await world.sync();
  }
  expect([
    await world.count('youtube.video_statistics'),
    await world.count('youtube.channel_statistics'),
    await world.count('youtube.video_versions'),
  ]).toEqual([2, 2, 2]);
  expect(
    await world.column(
      "select right(day::text, 2) || ' ' || coalesce(views_gained::text, '-') from reporting.video_daily order by day",
    ),
  ).toEqual(['10 -', '11 0', '12 0', '15 30', '16 0']);
});
