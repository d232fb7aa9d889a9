import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { expect, test } from 'vitest';
import { AbortError, FailedError, open, QuotaError, SetupError } from '../../library/index.ts';
import { refuse } from '../../sandbox/faults.ts';
import { addLabel } from '../../warehouse/pipeline/labels.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 4, threads: 250 };
const thrownBy = (call) =>
  call.then(
    () => undefined,
    (error) => error,
  );

async function opened(env) {
  const world = await openWorld({ channels: [SMALL, SMALL], realTime: true });
  const tubewell = await open({ env: { ...world.env, ...env } });
  world.scope.defer(tubewell.close);
  return { world, tubewell, id: world.channel.id };
}

/** Holds back the answers about comments until the returned function is called. */
function holdComments(world) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  world.sandbox.intercept = async ({ name }) => (name === 'GET commentThreads' ? released : undefined);
  world.scope.defer(() => release());
  return () => release();
}

test('a program syncs with progress, and reads status, problems and rows', async () => {
  const { world, tubewell, id } = await opened();
  const release = holdComments(world);
  const seen = [];
  const onProgress = ([run]) => seen.push(run) && run.status === 'running' && release();
  const { runs, problems } = await tubewell.sync([world.channel.handle], { onProgress });
  expect([runs, problems]).toMatchObject([[{ channel_id: id, status: 'done', run_id: seen.at(-1).run_id }], []]);
  await expectMirror(world, world.channel);

  await addLabel(world.db, 'Acme', { channelIds: [id], videoIds: [] });
  const [again] = (await tubewell.backfill([], { labels: ['acme'], only: ['videos'], since: new Date(0) })).runs;
  expect(await tubewell.status([], { labels: ['acme'] })).toMatchObject([
    { channel_id: id, last_run: { run_id: again.run_id, status: 'done' } },
  ]);
  expect(
    await tubewell.query(
      "select $1::text as text, 2::bigint as big, 3 as small, date '2026-01-02' as day, 'epoch'::timestamptz as time, null as none",
      ["'; --"],
    ),
  ).toEqual([{ text: "'; --", big: '2', small: 3, day: '2026-01-02', time: new Date(0), none: null }]);
  expect(
    await tubewell.db.selectFrom('youtube.videos').select('video_id').where('channel_id', '=', id).execute(),
  ).toHaveLength(4);
  expect(await tubewell.query('explain select $1::int', [1])).toHaveLength(1);
  expect(pg.types.getTypeParser(pg.types.builtins.DATE)('2026-01-02')).toBeInstanceOf(Date);
});

test('without waiting a run has its id at once, and can be waited for later', async () => {
  const { world, tubewell, id } = await opened();
  const release = holdComments(world);
  const { runs } = await tubewell.sync([id], { wait: false });
  expect((await tubewell.sync([id], { wait: false })).runs[0].run_id).toBe(runs[0].run_id);
  expect(await thrownBy(tubewell.waitFor(runs, { signal: AbortSignal.timeout(300) }))).toBeInstanceOf(AbortError);
  expect(await tubewell.runs([runs[0].run_id])).toMatchObject([{ status: 'running' }]);
  release();
  expect((await tubewell.waitFor(runs)).runs).toMatchObject([{ run_id: runs[0].run_id, status: 'done' }]);
  await expectMirror(world, world.channel);
});

test('aborting cancels that sync alone, and the next goes on', async () => {
  const { world, tubewell, id } = await opened();
  const release = holdComments(world);
  const stop = new AbortController();
  const other = tubewell.sync([world.sandbox.channels[1].id]);
  const onProgress = ([run]) => run.status === 'running' && stop.abort();
  expect(await thrownBy(tubewell.sync([id], { signal: stop.signal, onProgress }))).toMatchObject({
    name: 'AbortError',
    code: 'aborted',
  });
  expect(await world.column('select status from reporting.runs where channel_id = $1', [id])).toEqual(['cancelled']);
  release();
  expect((await other).runs).toMatchObject([{ status: 'done' }]);
  await tubewell.sync([id]);
  await expectMirror(world, world.channel);
});

test('a query ends with its signal, and every call with close', async () => {
  const { world, tubewell, id } = await opened();
  expect(
    await thrownBy(tubewell.query('select pg_sleep(600)', [], { signal: AbortSignal.timeout(500) })),
  ).toBeInstanceOf(AbortError);
  const release = holdComments(world);
  const calls = [tubewell.sync([id]), tubewell.query('select pg_sleep(600)')].map(thrownBy);
  await expect.poll(() => world.callsTo('GET commentThreads').length).toBeGreaterThan(0);
  await Promise.all([tubewell.close(), sleep(100).then(release)]);
  for (const error of await Promise.all(calls)) expect(error).toBeInstanceOf(AbortError);
  expect(await thrownBy(tubewell.status())).toBeInstanceOf(SetupError);
});

test('each kind of trouble has its own class of error', async () => {
  const { world, tubewell, id } = await opened();
  for (const call of [
    open({ env: { DATABASE_URL: 'nonsense' } }),
    tubewell.sync('@one'),
    tubewell.sync([id], { label: 'Acme' }),
    tubewell.sync([], { labels: [] }),
    tubewell.sync([id], { only: ['coments'] }),
    tubewell.query('delete from youtube.videos'),
    tubewell.query('select $1::int'),
    tubewell.db.selectFrom('youtube.nothing').selectAll().execute(),
    tubewell.waitFor(['999']),
  ].map(thrownBy))
    expect(await call).toBeInstanceOf(SetupError);
  expect(world.sandbox.calls).toEqual([]);

  const unknown = await thrownBy(tubewell.sync(['@nobody', id]));
  expect(unknown).toMatchObject({
    code: 'setup',
    message: expect.stringContaining('@nobody'),
    result: { runs: [{ status: 'done' }] },
  });

  world.sandbox.intercept = ({ name }) => (name === 'GET channelSections' ? refuse(400, 'keyInvalid') : undefined);
  expect(await thrownBy(tubewell.sync([id]))).toBeInstanceOf(SetupError);
  expect((await tubewell.problems([id])).map(({ resource }) => resource)).toEqual(['sections']);

  const release = holdComments(world);
  const { runs } = await tubewell.backfill([id], { wait: false });
  await world.json(['cancel']);
  release();
  expect(await thrownBy(tubewell.waitFor(runs))).toBeInstanceOf(FailedError);

  await world.leaveUnits(1);
  const paused = await thrownBy(tubewell.backfill([id]));
  expect(paused).toBeInstanceOf(QuotaError);
  expect(paused.resumeAt).toEqual(paused.result.runs[0].resume_at);
});
