import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { programFromRelease } from '../../servers/temporal-binary.ts';
import { cachedProgram } from '../../servers/wheel.ts';
import { queryAt } from '../support/database.ts';
import { runningServers } from '../support/servers-of.ts';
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

test('a cache that several want at once is filled once, and a failure leaves nothing in it', async () => {
  const { folder } = await openWorld({ channels: [], embedded: true });
  const path = join(folder, 'cache', 'program');
  await expect(cachedProgram(path, () => Promise.reject(new Error('offline')))).rejects.toThrow('offline');
  let fetches = 0;
  await Promise.all([1, 2, 3].map(() => cachedProgram(path, async () => Buffer.from(`fetch ${++fetches}`))));
  expect([readFileSync(path, 'utf8'), fetches, readdirSync(join(folder, 'cache'))]).toEqual([
    'fetch 1',
    1,
    ['program'],
  ]);
});

test("a release's archive is unpacked only if its hash is right", async () => {
  const { folder } = await openWorld({ channels: [], embedded: true });
  writeFileSync(join(folder, 'temporal'), 'the program');
  const archive = execFileSync('tar', ['-czf', '-', 'temporal'], { cwd: folder });
  let hash = createHash('sha256').update(archive).digest('hex');
  const name = `temporal_cli_1.9.1_${process.platform}_${process.arch.replace('x64', 'amd64')}.tar.gz`;
  const server = createServer(({ url }, response) => response.end(url.endsWith(name) ? archive : `${hash}  ${name}\n`));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  mkdirSync(join(folder, 'out'));
  const fetchIt = () => programFromRelease(`http://127.0.0.1:${server.address().port}`, join(folder, 'out'));
  expect(String(await fetchIt())).toBe('the program');
  hash = '0'.repeat(64);
  await expect(fetchIt()).rejects.toThrow('expected SHA-256');
});
