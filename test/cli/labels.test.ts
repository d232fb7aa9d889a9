import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sumOf } from '../../common/lists.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { storeReader } from '../../warehouse/credentials/readers.ts';
import { factsOf } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const TINY = { videos: 4, threads: 5, playlists: 1 };
const idsIn = (items) => items.map(({ channel_id }) => channel_id).sort();
const refusal = (cause) => ({ code: 2, stderr: expect.stringContaining(cause) });

async function listedWorld(options) {
  const world = await openWorld({ channels: [TINY, TINY, TINY], realTime: true, ...options });
  const [a, b, c] = world.sandbox.channels;
  writeFileSync(
    join(world.folder, 'list.csv'),
    `Client;YouTube\nAcme;${a.handle}\n ACME ;${b.id}\nO'Bolt;${b.handle}\n;${c.id}\n`,
  );
  return [world, a, b, c];
}
const FROM_LIST = ['--file', 'list.csv', '--label-column', 'client'];

test("a list's column labels its channels, and a label chooses them in every command", async () => {
  const [world, a, b, c] = await listedWorld();
  await world.json(['sync', ...FROM_LIST]);
  expect(await world.json(['label', 'list'])).toMatchObject([
    { label: 'Acme', channels: 2 },
    { label: "O'Bolt", channels: 1 },
  ]);

  const acme = [a.id, b.id].sort();
  for (const command of ['sync', 'backfill', 'plan', 'verify'])
    expect(idsIn((await world.json([command, '--label', 'acme'])).channels), command).toEqual(acme);
  for (const command of [
    'status',
    'channels list',
    'channels set --captions off',
    'schedule set --every 2h',
    'schedule pause',
  ])
    expect(idsIn(await world.json([...command.split(' '), '--label', 'acme'])), command).toEqual(acme);
  expect((await world.json(['report', '--label', "o'bolt"])).channels).toBe(1);
  expect(idsIn(await world.json(['status', c.id, '--label', "o'bolt", '--label', 'acme']))).toHaveLength(3);

  await world.json(['channels', 'remove', '--label', "o'bolt"]);
  expect(idsIn((await world.json(['sync', '--label', 'acme'])).channels)).toEqual([a.id]);
  const calls = world.sandbox.calls.length;
  for (const command of ['sync', 'cancel', 'dismiss', 'schedule remove'])
    expect(await world.run([...command.split(' '), '--label', "o'bolt"]), command).toMatchObject(
      refusal('chooses no channel'),
    );
  expect(await world.run(['sync', '--label', 'acne'])).toMatchObject(refusal('no label "acne"'));
  expect(await world.run(['sync', '--label', ''])).toMatchObject(refusal('needs a name'));
  expect(await world.run(['channels', 'remove'])).toMatchObject(refusal('Name a channel'));
  expect(world.sandbox.calls).toHaveLength(calls);

  await world.json(['forget', 'channel', b.id, '--yes']);
  expect(await world.json(['label', 'list'])).toMatchObject([{ label: 'Acme', channels: 1 }]);
});

test('channels that must wait for quota get their labels when they are looked up', async () => {
  const [world, a, b] = await listedWorld();
  expect((await world.run(['channels', 'add', ...FROM_LIST], { YOUTUBE_API_KEY: 'wrong' })).code).toBe(2);
  expect(await world.json(['label', 'list'])).toEqual([]);
  await world.json(['quota', 'set', '0']);
  expect((await world.run(['channels', 'add', ...FROM_LIST])).code).toBe(75);
  expect(await world.json(['label', 'list'])).toMatchObject([{ channels: 0, waiting: 2 }, { waiting: 1 }]);
  await world.json(['label', 'remove', "o'bolt", '--all']);
  await storeReader(world.db, 'theirs', ['acme']);
  await world.json(['quota', 'set', '1000']);
  expect((await world.run(['sync'])).stderr).toMatch(/Gave the label acme to 2 channels, which theirs can now read/i);
  expect(await world.json(['label', 'list'])).toHaveLength(1);
  expect(idsIn((await world.json(['label', 'list', 'acme'])).channels)).toEqual([a.id, b.id].sort());
  expect(await world.count('pipeline.pending_labels')).toBe(0);
});

test("a label's videos are added up for each channel, and never across channels", async () => {
  const [world, a, b] = await listedWorld({ owner: REVENUE_SCOPES });
  await world.json(['sync', a.id, b.id]);
  const [first, second, gone] = a.videos;
  const named = [`https://youtu.be/${first.id}`, second.id, gone.id, `youtube.com/watch?v=${b.videos[0].id}`];
  expect(await world.run(['label', 'add', 'Tour', ...named, 'abc-DEF_123'])).toMatchObject(refusal('videos add'));
  expect(await world.json(['label', 'add', 'Tour', ...named])).toMatchObject({ label: 'Tour', channels: 0, videos: 4 });
  await world.json(['label', 'add', 'Other', first.id]);
  await world.rows('update youtube.videos set removed_at = now() where video_id = $1', [gone.id]);

  const totalsOf = ({ id }) =>
    world.rows(`select videos::int, view_count::int, watch_time_minutes::int, (estimated_revenue * 1000)::int as mills
      from reporting.label_totals where label = 'Tour' and channel_id = '${id}'`);
  const last = await world.value('select max(day) from analytics.video_days where estimated_revenue is not null');
  const facts = factsOf(world).filter(({ video, day }) => [first, second].includes(video) && day <= last);
  expect(await totalsOf(a)).toEqual([
    {
      videos: 2,
      view_count: first.views + second.views,
      watch_time_minutes: sumOf(facts, (fact) => fact.estimatedMinutesWatched),
      mills: sumOf(facts, (fact) => fact.mills),
    },
  ]);
  expect(await totalsOf(b)).toEqual([
    { videos: 1, view_count: b.videos[0].views, watch_time_minutes: null, mills: null },
  ]);

  expect(await world.run(['sync', '--label', 'tour'])).toMatchObject(refusal('Only videos have it'));
  expect(await world.json(['label', 'remove', 'TOUR', first.id])).toMatchObject({ videos: 1 });
  expect(await world.run(['label', 'remove', 'tour'])).toMatchObject(refusal('--all'));
  expect(await world.json(['label', 'remove', 'tour', '--all'])).toMatchObject({ videos: 3 });
  const [{ id, items }] = b.playlists;
  expect(await world.json(['label', 'add', 'Series', `https://www.youtube.com/playlist?list=${id}`])).toMatchObject({
    videos: new Set(items.map(({ video }) => video.id)).size,
  });
});
