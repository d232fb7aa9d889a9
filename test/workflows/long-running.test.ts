// What a warehouse that is left alone must not spend or pile up.

import { expect, test } from 'vitest';
import { DAY } from '../../common/time.ts';
import { keepPolling } from '../../runtime/polls.ts';
import { createScheduleKeeper } from '../../runtime/schedules.ts';
import { pruneRecords } from '../../warehouse/pipeline/prune.ts';
import { setDailyQuota } from '../../warehouse/pipeline/settings.ts';
import { engineOf } from '../support/engine.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 3, threads: 10, playlists: 1, superChats: 0 };

test('a worker that watches for streams starts a workflow only when a poll is due', async () => {
  const world = await openWorld({ channels: [SMALL], owner: true });
  await world.sync();
  await world.rows("update pipeline.channels set live_chat = 'poll'");
  await world.rows("update pipeline.resources set next_poll_at = $1 where resource = 'videos'", [
    new Date(world.now() + 1500),
  ]);
  const started = [];
  const temporal = { wake: async (...what) => started.push([...what, world.now()]) };
  const dueAt = await world.value('select max(next_poll_at) from pipeline.resources');
  keepPolling({ ...world, temporal });
  await expect.poll(() => started).toEqual([['syncChannel', world.channel.id, expect.toSatisfy((at) => at >= +dueAt)]]);
  const nextAt = await world.value('select max(next_poll_at) from pipeline.resources');
  expect(nextAt - dueAt).toBeGreaterThanOrEqual(5 * 60_000);
});

test('workers that start together install each schedule once', async () => {
  const world = await openWorld({ channels: Array(5).fill(SMALL) });
  await world.register();
  const { temporal } = await engineOf(world, { queues: [] });
  const { schedule } = temporal.client;
  const [installed, create] = [[], schedule.create.bind(schedule)];
  schedule.create = (options) => installed.push(options.scheduleId) && create(options);
  const keepers = [1, 2, 3].map(() => createScheduleKeeper(world.db, temporal, (error) => expect.fail(error.message)));
  await Promise.all(keepers.map((keep) => keep(true)));
  for (const keep of keepers) await keep();
  expect(installed.filter((id) => id.includes(':sync:'))).toHaveLength(5);
  for (const id of new Set(installed)) await schedule.getHandle(id).delete();
});

test.each([1, 3])(
  'a budget of %d a day loads the whole channel in the end, though each day asks for a sync',
  async (units) => {
    const world = await openWorld({ channels: [SMALL] });
    await world.register();
    await setDailyQuota(world.db, units);
    for (let day = 0; day < 12 && (await world.count("pipeline.runs where status = 'done'")) === 0; day++) {
      world.pass(DAY);
      await world.sync();
    }
    await expectMirror(world, world.channel);
  },
);

test('old runs, filled gaps and usage are pruned, and the units stay on the books', async () => {
  const world = await openWorld({ channels: [SMALL] });
  await world.sync();
  await world.rows(`
    insert into pipeline.gaps (channel_id, resource, subject, reason, detail, noticed_at, filled_at, missed_from)
    select channel_id, 'videos', subject, '', '', added_at, case when is_filled then added_at end, case when is_lost then added_at end
    from pipeline.channels, (values ('filled', true, false), ('open', false, false), ('lost', true, true)) as gaps (subject, is_filled, is_lost)`);
  const held = async () => [
    await world.count('pipeline.runs'),
    await world.column('select subject from pipeline.gaps order by 1'),
    await world.count("(select distinct day from pipeline.quota_usage where channel_id <> '') as days"),
  ];
  // A clock that has jumped ahead prunes nothing.
  world.pass(91 * DAY);
  await pruneRecords(world.db, world.context.now());
  expect(await held()).toEqual([1, ['filled', 'lost', 'open'], 1]);
  await world.sync();
  await pruneRecords(world.db, world.context.now());
  expect(await held()).toEqual([1, ['lost', 'open'], 1]);
  expect(await world.value("select sum(units)::int from reporting.quota_daily where bucket = 'shared'")).toBe(
    world.sandbox.units,
  );
});
