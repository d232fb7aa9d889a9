// What an analyst's open transaction, or a long deletion, does to everyone else.

import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../common/time.ts';
import { addSuperChat } from '../../sandbox/changes.ts';
import { evolve } from '../../sandbox/evolve.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { connect, kyselyOnClient } from '../../warehouse/database.ts';
import { setTimeZone } from '../../warehouse/pipeline/settings.ts';
import { applyRetention } from '../../warehouse/retention.ts';
import { buildAnalysisIndexes, buildAnalysisIndexesIfQuick } from '../../warehouse/youtube/analysis-indexes.ts';
import { openTransaction } from '../support/open-transaction.ts';
import { openWorld } from '../support/world.ts';

test("a report's new column waits for no analyst: the sync ends, names the session, and a later one loads it", async () => {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0 }], owner: true });
  const csv = () => ['date,views,added_later\n20260601,20,7\n'];
  world.channel.reports.push({
    id: 'r',
    typeId: 'channel_basic_a3',
    day: '2026-06-01',
    createdAt: world.now() - HOUR,
    csv,
  });
  const analyst = await openTransaction(world, 'select from reporting.watch_time_daily');
  expect((await world.sync({ only: ['reports'] })).status).toBe('done');
  expect(await world.column('select detail from reporting.open_gaps')).toEqual([analyst.named]);
  await analyst.query('commit');
  await world.sync({ only: ['reports'] });
  expect([
    await world.value('select added_later from analytics.channel_basic'),
    await world.count('reporting.open_gaps'),
  ]).toEqual(['7', 0]);
});

test("a sync's end and a new time zone wait for no reader, and a large table's indexes are left for later", async () => {
  const world = await openWorld({ channels: [{ videos: 2, threads: 10 }] });
  await world.sync();
  const analyst = await openTransaction(world, 'select from youtube.comments, reporting.video_daily');
  expect([await buildAnalysisIndexesIfQuick(world.db), await setTimeZone(world.db, 'Asia/Tokyo')]).toEqual([
    true,
    true,
  ]);
  expect(await world.value("select to_regclass('youtube.comments_search')::text")).toBeTruthy();
  await analyst.query('commit');

  await world.rows(`
    drop index youtube.comments_search;
    insert into youtube.comments (comment_id, channel_id, text, published_at, changed_at) select n, 'c', '', now(), now() from generate_series(1, 20000) as n`);
  expect(await buildAnalysisIndexesIfQuick(world.db)).toBe(false);
});

test('a build of the indexes names the session that it waits for', async () => {
  const world = await openWorld({ channels: [] });
  const analyst = await openTransaction(world, 'select from youtube.videos');
  const said = [];
  const building = buildAnalysisIndexes(world.db, (line) => said.push(line));
  await expect.poll(() => said[0]).toEqual(analyst.named);
  await analyst.query('commit');
  await building;
});

test("retention's dry run only reads, and foresees exactly what the real one deletes", async () => {
  const world = await openWorld({
    channels: [
      { videos: 8, threads: 60 },
      { videos: 3, threads: 20 },
    ],
    owner: REVENUE_SCOPES,
  });
  const [own, other] = world.sandbox.channels;
  own.videos[1].privacy = 'private';
  const reader = await connect(world.session.url);
  world.scope.defer(() => reader.end());
  await reader.query('set default_transaction_read_only = on');
  await world.sync({}, other);
  const tables = new Set();
  for (let round = 0; round < 3; round++) {
    await world.sync({ kind: 'backfill' });
    own.videos[0].isHidden = true;
    evolve(own, world.now(), world.now() + DAY);
    world.pass(HOUR);
    await world.sync({ only: ['channel', 'videos', 'members'] });
    world.pass(16 * DAY);
  }
  for (const hasGrantEnded of [false, true]) {
    await world.rows('update pipeline.channels set grant_ended_at = $1', [hasGrantEnded ? new Date() : null]);
    const foreseen = await applyRetention(kyselyOnClient(reader), world.context.now(), false);
    expect(await world.purge()).toEqual(foreseen);
    for (const { table } of foreseen) tables.add(table);
  }
  expect([...tables]).toEqual(
    expect.arrayContaining([
      'youtube.videos',
      'youtube.member_levels',
      'analytics.video_days',
      'youtube.video_statistics',
    ]),
  );
});

test("retention deletes in steps under one channel's lock, so another's Super Chats are stored meanwhile", async () => {
  const world = await openWorld({
    channels: [
      { videos: 1, threads: 0, superChats: 0 },
      { videos: 1, threads: 0 },
    ],
    owner: true,
  });
  const [own, other] = world.sandbox.channels;
  await world.register();
  await world.rows(`
    insert into youtube.super_chat_events (event_id, channel_id, amount_micros, currency, is_sticker, created_at, changed_at)
    select n, '${other.id}', 1, 'USD', false, '2020-01-01', '2020-01-01' from generate_series(1, 5000) as n`);
  // The last row is locked, so the deletion stops at its last step.
  const holder = await openTransaction(
    world,
    "select from youtube.super_chat_events where event_id = '5000' for update",
  );
  const purging = world.purge();
  await expect.poll(() => world.count('youtube.super_chat_events')).toBe(1000);
  const { id } = addSuperChat(own, world.now());
  await world.sync({ only: ['super_chats'] });
  expect(await world.count(`youtube.super_chat_events where event_id = '${id}'`)).toBe(1);
  await holder.query('commit');
  expect(await purging).toEqual([
    { channel_id: other.id, table: 'youtube.super_chat_events', cause: 'not refreshed', rows: 5000 },
  ]);
});
