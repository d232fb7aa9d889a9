import fc from 'fast-check';
import { test } from 'vitest';
import { DAY, HOUR } from '../../common/time.ts';
import { addDiscussion, addReply, addThread, addVideo } from '../../sandbox/changes.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const at = (list, index) => list[index % list.length];
const toggle = (item) => item && Object.assign(item, { isHidden: !item.isHidden });

const STEPS = {
  upload: ({ channel, now }) => addDiscussion(channel, addVideo(channel, now()), now(), now()),
  backdatedUpload: ({ channel, now }, index) =>
    addThread(channel, addVideo(channel, now() - (1 + (index % 90)) * DAY), now() - DAY),
  thread: ({ channel, now }, index) => addThread(channel, at(channel.videos, index), now()),
  approvedOldThread: ({ channel, now }, index) => addThread(channel, at(channel.videos, index), now() - DAY),
  replies: ({ channel, now }, index) =>
    Array.from({ length: 1 + (index % 8) }, () => addReply(channel, at(channel.threads, index), now())),
  toggleVideo: ({ channel }, index) => toggle(at(channel.videos, index)),
  toggleThread: ({ channel }, index) => toggle(at(channel.threads, index)),
  toggleReply: ({ channel }, index) =>
    toggle(
      at(
        channel.threads.flatMap(({ replies }) => replies),
        index,
      ),
    ),
  togglePlaylist: ({ channel }, index) => toggle(at(channel.playlists, index)),
  toggleItem: ({ channel }, index) =>
    toggle(
      at(
        channel.playlists.flatMap(({ items }) => items),
        index,
      ),
    ),
  toggleSection: ({ channel }, index) => toggle(at(channel.sections, index)),
  toggleComments: ({ channel }, index) =>
    Object.assign(at(channel.videos, index), { hasCommentsOff: !at(channel.videos, index).hasCommentsOff }),
  pin: ({ channel }, index) => Object.assign(at(channel.threads, index).video, { pinned: at(channel.threads, index) }),
  edit: ({ channel }, index) => Object.assign(at(channel.threads, index), { text: `Edit ${index}`, likes: index }),
  retitle: ({ channel }, index) => Object.assign(at(channel.videos, index), { title: `Title ${index}`, views: index }),
  hold: ({ channel }, index) => Object.assign(at(channel.videos, index), { unlisted: index % 4 }),
  expireTokens: ({ sandbox }) => Object.assign(sandbox.quirks, { tokenEpoch: sandbox.quirks.tokenEpoch + 1 }),
  async pausedSync(world, index) {
    await world.rows(
      'update pipeline.settings set daily_quota = $1 + coalesce((select max(units) from pipeline.quota_ledger where bucket = $2), 0)',
      [index % 14, 'shared'],
    );
    await world.sync();
    await world.rows('update pipeline.settings set daily_quota = 10000');
  },
  sync: (world) => world.sync(),
};

const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS), 'sync', 'pausedSync'), fc.nat(10_000));

test('after any changes and syncs, and a sweep, the warehouse equals the sandbox', { timeout: 1_800_000 }, () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(1000),
      fc.constantFrom(7, 100),
      fc.array(step, { minLength: 8, maxLength: 30 }),
      async (seed, pageSize, steps) => {
        let close;
        const world = await openWorld({
          channels: [{ seed, videos: 5, threads: 60 }],
          whenFinished: (cleanup) => {
            close = cleanup;
          },
        });
        try {
          world.sandbox.quirks.pageSize = pageSize;
          await world.register();
          for (const [name, index] of [['pausedSync', seed], ...steps]) {
            world.pass(HOUR / 10);
            await STEPS[name](world, index);
          }
          await world.sync();
          // While comments are off, nothing can be learnt of them.
          for (const video of world.channel.videos) video.hasCommentsOff = false;
          world.pass(22 * DAY);
          await world.sync();
          await expectMirror(world, world.channel);
        } finally {
          await close();
        }
      },
    ),
    { seed: 2026, numRuns: Number(process.env.TEST_RUNS ?? 6) },
  ),
);
