import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { queryAt } from '../support/database.ts';
import { runningServers, stateOf } from '../support/servers-of.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 6, threads: 40 };

test('two commands started at once on a new home both work, and the last stops the servers', async () => {
  const world = await openWorld({ channels: [SMALL, SMALL], embedded: true });
  const runs = await Promise.all(world.sandbox.channels.map(({ handle }) => world.run(['sync', handle])));
  expect(runs.map(({ code }) => code)).toEqual([0, 0]);
  expect(runningServers(world)).toEqual([]);
  expect(await world.json(['query', 'select count(*)::int as videos from videos'])).toEqual([{ videos: 12 }]);
  expect(statSync(join(world.env.TUBEWELL_HOME, 'postgres.password')).mode & 0o077).toBe(0);
});

test('up serves its addresses and other commands, and Ctrl-C during a sync stops cleanly', async () => {
  const world = await openWorld({ channels: [{ threads: 3000 }], embedded: true });
  const up = world.start(['up', '--json']);
  await expect.poll(() => up.said.stdout).toContain('\n');
  const addresses = JSON.parse(up.said.stdout);
  await expect.poll(async () => (await fetch(addresses.temporal_ui)).status).toBe(200);
  const { url } = await world.json(['analyst']);
  expect([new URL(url).host, up.said.stdout.includes(new URL(url).password)]).toEqual([
    new URL(addresses.database).host,
    false,
  ]);
  expect(await queryAt(url, 'show listen_addresses')).toEqual([{ listen_addresses: '127.0.0.1' }]);

  world.sandbox.latencyMs = 400;
  const sync = world.start(['sync', world.channel.id]);
  await expect.poll(() => world.sandbox.units).toBeGreaterThan(12);
  for (const { child } of [sync, up]) child.kill('SIGINT');
  expect([(await sync.ended).code, (await up.ended).code, runningServers(world)]).toEqual([130, 0, []]);
  const [{ units }] = await world.json([
    'query',
    "select sum(units)::int as units from pipeline.quota_ledger where bucket = 'shared'",
  ]);
  expect(units).toBeGreaterThanOrEqual(world.sandbox.units);
});

test("conda-forge's Temporal is started by way of the loader where that spares it a second, and keeps its name", async () => {
  const world = await openWorld({ channels: [SMALL], embedded: true });
  const up = world.start(['up', '--json']);
  await expect.poll(() => up.said.stdout).toContain('\n');
  const { server, program } = stateOf(world, 'temporal');
  const usesLoader = program.origin === 'conda-forge' && process.platform === 'linux' && process.arch === 'x64';
  const ps = (field) => execFileSync('ps', ['-o', `${field}=`, '-p', String(server.pid)], { encoding: 'utf8' }).trim();
  expect([ps('args').startsWith(program.path), basename(ps('comm'))]).toEqual([!usesLoader, 'temporal']);
});
