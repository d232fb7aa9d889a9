import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { parseConfig } from '../../runtime/config.ts';
import { Scope } from '../../runtime/scope.ts';
import { openSession } from '../../runtime/session.ts';
import { addThread } from '../../sandbox/changes.ts';
import { expectLedgerCovers, expectMirror, fewestCalls } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';
import { composeUp } from './compose.ts';

const PATIENTLY = { timeout: 240_000, interval: 250 };

test('three workers load every channel on Temporal and Postgres, through a restart of each part', async () => {
  const channels = Array(12).fill({ videos: 60, threads: 8000 });
  const world = await openWorld({ channels, embedded: true });
  const { sandbox } = world;
  const { postgres, temporal, workers, workerEnv, runToItsEnd } = await composeUp(world, (end) =>
    world.scope.defer(end),
  );
  world.env = workerEnv;
  const ask = (...args) => JSON.parse(execFileSync('temporal', [...args, '--output', 'json'], { env: workerEnv }));
  const unitsInAll = sandbox.channels.reduce((sum, channel) => sum + fewestCalls(channel), 0);
  sandbox.latencyMs = 300;

  // The command is one more worker, so it is the first to go.
  const { child } = world.start(['sync', ...sandbox.channels.map(({ id }) => id)]);
  const restarts = [
    () => child.kill('SIGKILL'),
    // A worker that starts while a server is away exits, so this one is back before Temporal goes.
    async () => {
      await workers[0].end('SIGKILL');
      await expect.poll(() => workers[0].starts > 1 && workers[0].said.includes('The worker is running')).toBe(true);
    },
    () => temporal.end('SIGKILL'),
    () => postgres.end('SIGQUIT'),
    () => temporal.end('SIGTERM'),
    () => postgres.end('SIGINT'),
    async () => expect(await Promise.all(workers.map((worker) => worker.end('SIGTERM')))).toEqual([0, 0, 0]),
  ];
  for (const [index, restart] of restarts.entries()) {
    const due = ((index + 1) * unitsInAll) / (restarts.length + 2);
    await expect.poll(() => sandbox.units, PATIENTLY).toBeGreaterThan(due);
    expect(sandbox.units).toBeLessThan(unitsInAll);
    await restart();
  }
  await expect.poll(() => sandbox.units, PATIENTLY).toBeGreaterThanOrEqual(unitsInAll);

  const scope = new Scope(parseConfig(workerEnv));
  world.scope.defer(() => scope.close());
  world.session = await openSession(scope);
  const statuses = () => world.column('select distinct status from pipeline.runs');
  await expect.poll(statuses, PATIENTLY).toEqual(['done']);
  for (const channel of sandbox.channels) await expectMirror(world, channel);
  await expectLedgerCovers(world);
  expect(sandbox.units).toBeLessThanOrEqual(unitsInAll + 25 * workers.length * restarts.length);
  expect(workers.map(({ starts }) => starts)).toEqual([3, 2, 2]);

  // A second `docker compose up` runs the set-up again, on what the first left.
  await runToItsEnd('temporal-schema');
  await runToItsEnd('temporal-namespace');
  const byHandle = () => ask('workflow', 'list', '--query', `ChannelHandle = '${world.channel.handle}'`);
  await expect.poll(() => byHandle().map(({ status }) => status)).toContain('WORKFLOW_EXECUTION_STATUS_COMPLETED');

  addThread(world.channel, world.channel.videos.at(-1), Date.now());
  const { scheduleId } = ask('schedule', 'list').find((each) => each.scheduleId.includes(world.channel.id));
  execFileSync('temporal', ['schedule', 'trigger', '--schedule-id', scheduleId], { env: workerEnv });
  await expect
    .poll(() => world.count(`youtube.comments where comment_id = '${world.channel.threads.at(-1).id}'`))
    .toBe(1);
}, 1_800_000);
