// On a channel that people use, a sync's cost follows the change.

import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../common/time.ts';
import { addReply, addThread, addVideo } from '../../sandbox/changes.ts';
import { refuse } from '../../sandbox/faults.ts';
import { addHeldThread, catchUp, lagCounts } from '../../sandbox/habits.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld, START } from '../support/world.ts';

/** A channel of one video with 30 pages of threads. `later` syncs after a while, and gives the units above an idle sync's. */
async function loaded(options = { videos: 1, threads: 3000 }) {
  const world = await openWorld({ channels: [{ ...options, now: START - 30 * DAY }] });
  const first = (await world.sync()).charged;
  const idle = (await world.sync()).charged;
  const later = async (milliseconds = 6 * HOUR) => {
    world.pass(milliseconds);
    const run = await world.sync();
    expect(run.status).toBe('done');
    return run.charged - idle;
  };
  const { channel } = world;
  const [video] = channel.videos;
  const obscure = video.threads.filter(({ replies, likes }) => replies.length === 0 && likes === 0);
  return { world, channel, video, obscure, first, later };
}

describe('a large video', () => {
  test('has a reply to a popular or a recent thread found at once, for a few units', async () => {
    const { world, channel, video, later } = await loaded();
    const popular = video.threads.slice(0, 2000).find(({ replies }) => replies.length > 5 && replies.length < 50);
    addReply(channel, popular, world.now() + MINUTE);
    expect(await later()).toBe(3);
    await expectMirror(world, channel);
    popular.isHidden = true;
    expect(await later()).toBe(2);
    await expectMirror(world, channel);
    expect(await later(6 * DAY)).toBe(0);
  });

  test('is not walked for each comment that is held, and still gives up any reply within a week', async () => {
    const { world, channel, video, obscure, later } = await loaded();
    addReply(channel, obscure[0], world.now() + MINUTE);
    for (let count = 0; count < 4; count++) {
      addHeldThread(channel, video, world.now());
      expect(await later()).toBe(2);
    }
    expect(await later()).toBe(0);
    expect(await later(3 * DAY)).toBeOneOf([30, 31]);
    await expectMirror(world, channel);
    expect(await later(6 * DAY)).toBe(0);
  });

  test('is walked though a second change has brought its count back into line', async () => {
    const { world, channel, obscure, later } = await loaded();
    addReply(channel, obscure[0], world.now() + MINUTE);
    await later();
    obscure[1].isHidden = true;
    expect(await later()).toBe(0);
    await later(6 * DAY);
    await expectMirror(world, channel);
  });

  test('costs nothing more for counts that lag, then catch up, or read 0 once', async () => {
    const { world, channel, video, later } = await loaded();
    lagCounts(channel);
    addVideo(channel, world.now() + HOUR);
    for (let count = 1; count <= 5; count++) addThread(channel, video, world.now() + count * HOUR);
    expect(await later()).toBe(0);
    await expectMirror(world, channel);
    catchUp(channel);
    expect(await later()).toBe(0);
    video.staleCount = 0;
    expect(await later()).toBe(0);
    catchUp(channel);
    expect([await later(), await later(7 * DAY)]).toEqual([0, 0]);
    await expectMirror(world, channel);
  });

  test('does not keep a deletion that looked like a lag, or comments whose count stays 0', async () => {
    const { world, channel, video, obscure, later } = await loaded();
    obscure[0].isHidden = true;
    addThread(channel, video, world.now() + HOUR);
    await later();
    await later(6 * DAY);
    await expectMirror(world, channel);
    for (const thread of video.threads) thread.isHidden = true;
    video.surplus = 0;
    await later();
    await later(6 * DAY);
    await expectMirror(world, channel);
  });

  test('has its new threads found at once when it is unlisted, however many pages they fill', async () => {
    const { world, channel, video, later } = await loaded();
    video.privacy = 'unlisted';
    for (let count = 0; count < 150; count++) addThread(channel, video, world.now() + count * 1000);
    expect(await later()).toBeLessThanOrEqual(3);
    await expectMirror(world, channel);
  });
});

test('a small video that was walked while its count lagged is not walked again when it catches up', async () => {
  const { world, channel, video, later } = await loaded({ videos: 1, threads: 50 });
  addReply(channel, video.threads[0], world.now() + MINUTE);
  lagCounts(channel);
  addThread(channel, video, world.now() + HOUR);
  addThread(channel, video, world.now() + HOUR);
  await later();
  catchUp(channel);
  expect([await later(), await later(2 * DAY)]).toEqual([0, 0]);
  await expectMirror(world, channel);
});

describe('the sweep', () => {
  test('costs about a first load, and finds edits and deletions that moved no count', async () => {
    const { world, channel, first, later } = await loaded({ videos: 120, threads: 1500 });
    Object.assign(channel.threads[200], { text: 'Edited', editedAt: world.now() });
    channel.threads.find(({ replies }, index) => index > 300 && replies.length === 0).isHeld = true;
    expect(await later(22 * DAY)).toBeLessThanOrEqual(first);
    await expectMirror(world, channel);
    expect(await world.count('pipeline.listed_threads')).toBe(0);
  });

  test.each([
    ['an unlisted video', ({ channel }) => Object.assign(channel.threads[0].video, { privacy: 'unlisted' })],
    [
      'what lies beyond the depth of the listing',
      ({ sandbox }) => Object.assign(sandbox.quirks, { threadsDepth: 100 }),
    ],
    [
      'all, if the channel-wide listing is refused',
      ({ sandbox }) => {
        sandbox.intercept = ({ params }) =>
          params.has('allThreadsRelatedToChannelId') ? refuse(403, 'forbidden') : undefined;
      },
    ],
  ])('reads %s video by video', async (_name, spoil) => {
    const { world, channel, later } = await loaded({ videos: 6, threads: 400 });
    spoil(world);
    channel.threads[0].text = 'Edited';
    await later(22 * DAY);
    await later();
    await expectMirror(world, channel);
  });
});

describe('an old video that turns unlisted, and public again', () => {
  const privacyOf = (world, { id }) =>
    world.value('select privacy_status from youtube.videos where video_id = $1', [id]);

  test('is noticed at once, and leaves no gap', async () => {
    const { world, video, later } = await loaded({ videos: 120, threads: 100 });
    for (const privacy of ['unlisted', undefined]) {
      video.privacy = privacy;
      await later();
      expect(await privacyOf(world, video)).toBe(privacy ?? 'public');
      expect([await later(), await world.count('pipeline.gaps')]).toEqual([0, 0]);
    }
  });

  test('is noticed within a week, even if daily uploads could explain the count', async () => {
    const { world, channel, video, later } = await loaded({ videos: 120, threads: 100 });
    video.privacy = 'unlisted';
    for (const days of [1, 3, 3]) {
      addVideo(channel, world.now() + days * DAY - HOUR);
      await later(days * DAY);
    }
    expect(await privacyOf(world, video)).toBe('unlisted');
  });
});
