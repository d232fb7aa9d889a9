import { execFileSync } from 'node:child_process';
import { chmodSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { startByPgCtl, stopByPgCtl } from '../../servers/pg-ctl.ts';
import { whyInitdbFailed } from '../../servers/postgres.ts';
import { postgresAccount } from '../../servers/postgres-account.ts';
import { freePort, identify, isListening, isRunning } from '../../servers/processes.ts';
import { queryAt } from '../support/database.ts';
import { runningServers, stateOf } from '../support/servers-of.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 6, threads: 40 };

test('two commands started at once on a new home both work, and the last stops the servers', async () => {
  const world = await openWorld({ channels: [SMALL, SMALL], embedded: true });
  const runs = await Promise.all(world.sandbox.channels.map(({ handle }) => world.run(['sync', handle])));
  expect(runs.map(({ code }) => code)).toEqual([0, 0]);
  expect(['postgres', 'temporal'].map((name) => stateOf(world, name).server)).toEqual([undefined, undefined]);
  expect(await isListening(stateOf(world, 'postgres').ports[0])).toBe(false);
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

test('a home that has no warehouse, or an empty one, is named', async () => {
  const world = await openWorld({ channels: [], embedded: true });
  const home = join(world.folder, 'mistyped');
  const ask = () => world.run(['query', '--home', home, 'select count(*) from videos']);
  const [first, second] = [await ask(), await ask()];
  expect(first.stderr).toContain(`There was no warehouse in ${home}`);
  expect([second.code, second.stderr]).toEqual([
    0,
    expect.stringMatching(/^The warehouse in .*mistyped has no channel.*TUBEWELL_HOME/),
  ]);
});

test('pg_ctl starts and stops the warehouse, as it does on Windows', async () => {
  const world = await openWorld({ channels: [], embedded: true });
  await world.json(['status']);
  for (const folder of [world.folder, world.env.TUBEWELL_HOME]) chmodSync(folder, 0o711);
  const [programs, data] = [
    dirname(stateOf(world, 'postgres').program.path),
    join(world.env.TUBEWELL_HOME, 'postgres'),
  ];
  const [port, options] = [await freePort(), { ...postgresAccount(), cwd: data }];
  const start = (...settings) =>
    startByPgCtl(
      programs,
      data,
      ['-p', port, '-c', 'unix_socket_directories=', ...settings],
      join(data, 'log'),
      options,
    );
  expect(await start('-c', 'no_such_setting=1')).toBeUndefined();
  const server = identify(await start('-c', 'listen_addresses=127.0.0.1'));
  expect([isRunning(server), await isListening(port)]).toEqual([true, true]);
  await stopByPgCtl(programs, data, options);
  await expect.poll(() => isRunning(server)).toBe(false);
});

test('an initdb that dies without a word is explained', () => {
  for (const status of [0xc0000135, 0xc0000135 | 0])
    expect(whyInitdbFailed(status, '')).toContain('Visual C++ runtime');
  expect([whyInitdbFailed(3, ''), whyInitdbFailed(1, 'initdb: error: no room\nmore')]).toEqual([
    'initdb ended with status 3, and said nothing.',
    'initdb: error: no room.',
  ]);
});
