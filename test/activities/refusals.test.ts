// What YouTube refuses, leaves out or garbles.

import { describe, expect, test } from 'vitest';
import { DAY, HOUR } from '../../common/time.ts';
import { addReply } from '../../sandbox/changes.ts';
import { refuse } from '../../sandbox/faults.ts';
import { DATA_SCOPES } from '../../sandbox/sandbox.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld, SOON } from '../support/world.ts';

const openGaps = (world) => world.column('select reason from reporting.open_gaps');
const refusing = ({ sandbox }, isRefused) => {
  sandbox.intercept = (call) => (isRefused(call) ? refuse(403, 'forbidden') : undefined);
};
const isPlaylistWalk = ({ params }) => params.get('playlistId')?.startsWith('PL');

describe('a refusal that passes', () => {
  test.each([
    ['replies', ({ name }) => name === 'GET comments'],
    ['a look-up of videos', ({ name }) => name === 'GET videos'],
    ["a playlist's items", isPlaylistWalk],
    ['captions', ({ name }) => name.startsWith('GET captions')],
    ["a caption's text", ({ name }) => name === 'GET captions/*'],
    ['members', ({ name }) => name === 'GET members'],
  ])('of %s is tried again at the next sync, which closes its gap', async (_name, isRefused) => {
    const world = await openWorld({
      channels: [{ videos: 60, threads: 600 }],
      owner: [...DATA_SCOPES, 'youtube.force-ssl'],
    });
    await world.register();
    await world.rows("update pipeline.channels set captions = 'text'");
    refusing(world, isRefused);
    await world.sync();
    expect(await openGaps(world)).toContain('forbidden');
    refusing(world, () => false);
    world.pass(HOUR);
    await world.sync();
    await expectMirror(world, world.channel);
    expect(await openGaps(world)).toEqual([]);
    expect(await world.count('youtube.caption_cues')).toBe(
      2 * world.channel.videos.flatMap(({ captions }) => captions).length,
    );
  });

  test("of a video's walk is too", async () => {
    const world = await openWorld({ channels: [{ videos: 6, threads: 600 }] });
    await world.sync();
    addReply(world.channel, world.channel.threads[0], world.now());
    refusing(world, ({ params }) => params.has('videoId'));
    world.pass(HOUR);
    await world.sync();
    expect(await openGaps(world)).toEqual(['forbidden']);
    refusing(world, () => false);
    await world.sync();
    await expectMirror(world, world.channel);
    expect(await openGaps(world)).toEqual([]);
  });
});

test('a refusal that stays is asked about less and less, and its gap closes when its subject goes', async () => {
  const world = await openWorld({ channels: [{ videos: 20, threads: 0, playlists: 1 }], startAt: SOON });
  refusing(world, isPlaylistWalk);
  const asked = [];
  for (let day = 0; day <= 8; day++, world.pass(DAY + HOUR))
    if ((await world.sync()).calls.some(isPlaylistWalk)) asked.push(day);
  expect(asked.slice(0, 2)).toEqual([0, 1]);
  expect(asked.length).toBeOneOf([4, 5]);
  world.channel.playlists[0].isHidden = true;
  await world.sync();
  await world.sync();
  expect(await openGaps(world)).toEqual([]);
});

test('a channel without playlists has no gap, and one that deletes its last has it marked', async () => {
  const world = await openWorld({ channels: [{ videos: 20, threads: 0, playlists: 1 }], startAt: SOON });
  await world.sync();
  world.channel.playlists = [];
  await world.sync();
  await expectMirror(world, world.channel);
  expect([
    await openGaps(world),
    await world.value("select state from reporting.freshness where resource = 'playlists'"),
  ]).toEqual([[], 'current']);
});

test('an item is kept without its title, or without all that describes it', async () => {
  const world = await openWorld({ channels: [{ videos: 3, threads: 0 }], owner: true });
  const { channel } = world;
  const untitled = (json) => ({ ...json, snippet: json.snippet && { ...json.snippet, title: undefined } });
  for (const item of [channel, channel.videos[0], channel.playlists[0]]) item.tamper = untitled;
  for (const item of [channel.playlists[1], channel.sections[0], channel.levels[0], channel.streams[0]])
    item.tamper = ({ id }) => ({ id });
  await world.sync();
  const counts = ['channels', 'videos', 'playlists', 'live_streams'].map((table) =>
    world.count(`youtube.${table} where title is null`),
  );
  expect(await Promise.all(counts)).toEqual([1, 1, 2, 1]);
  expect([await world.count('youtube.channel_sections'), await world.count('pipeline.rejected_items')]).toEqual([3, 0]);
});

test.each([
  ['details that cannot be read', (json) => ({ snippet: { ...json.snippet, membershipsDetails: 7 } })],
  ['nothing that can be read', () => ({ snippet: 7 })],
  ['no date', (json) => ({ snippet: { ...json.snippet, membershipsDetails: {} } })],
])('a member with %s has not left, and hides no departure', async (_name, tamper) => {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0 }], owner: true });
  const { members } = world.channel;
  await world.sync({ only: ['members'] });
  members[9].tamper = tamper;
  members[3].isHidden = true;
  await world.sync({ only: ['members'] });
  expect(await world.column('select member_channel_id from youtube.members where left_at is not null')).toEqual([
    members[3].person.id,
  ]);
  expect(await world.count('youtube.members')).toBe(20);
});

test('a backfill finds a deletion that moved no count', async () => {
  const world = await openWorld({ channels: [{ videos: 6, threads: 600 }] });
  await world.sync();
  world.channel.threads.find(({ replies }, index) => index > 50 && replies.length === 0).isHeld = true;
  world.pass(DAY);
  await world.sync({ kind: 'backfill' });
  await expectMirror(world, world.channel);
});
