// Mounting a small disk needs root, so here only the command finds its disk full. The servers are real.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { runningServers } from '../support/servers-of.ts';
import { openWorld } from '../support/world.ts';

test('a read-only home is named, and the command ends', async () => {
  const world = await openWorld({ channels: [{ videos: 2, threads: 2 }], embedded: true });
  const home = world.env.TUBEWELL_HOME;
  await world.json(['sync', world.channel.id]);
  execFileSync('chmod', ['-R', 'a+rX,a-w', home]);
  execFileSync('chmod', ['a+rX', world.folder]);
  onTestFinished(() => execFileSync('chmod', ['-R', 'u+w', home]));
  // No mode stops root.
  const ordinary =
    process.getuid() === 0 ? { NODE_OPTIONS: '--import=data:text/javascript,process.setuid(65534)' } : {};
  expect(await world.run(['sync'], ordinary)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`Cannot write to ${home}`),
  });
});

/** Once the file `full` exists, the command finds no free space, and none of its writes in the home succeeds. */
const FILLING = `
  import fs from 'node:fs';
  import { syncBuiltinESMExports } from 'node:module';
  const isFull = (path) => String(path).startsWith(process.env.TUBEWELL_HOME) && fs.existsSync('full');
  const noSpace = (path) => Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', path });
  const { mkdir, writeFileSync, statfsSync } = fs;
  fs.mkdir = (path, ...rest) => (isFull(path) ? rest.at(-1)(noSpace(path)) : mkdir(path, ...rest));
  fs.writeFileSync = (path, ...rest) => { if (isFull(path)) throw noSpace(path); return writeFileSync(path, ...rest); };
  fs.statfsSync = (path) => ({ ...statfsSync(path), ...(isFull(path) && { bavail: 0 }) });
  syncBuiltinESMExports();`;

test('a disk that fills stops the sync and its servers, every command says why, and the work goes on later', async () => {
  const world = await openWorld({ channels: [{ videos: 5, threads: 2000 }], embedded: true });
  const preload = join(world.folder, 'filling.mjs');
  writeFileSync(preload, FILLING);
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(preload)}` };
  world.sandbox.latencyMs = 300;
  const sync = world.start(['sync', world.channel.id], env);
  await expect.poll(() => world.sandbox.units).toBeGreaterThan(10);
  writeFileSync(join(world.folder, 'full'), '');
  const refused = {
    code: 1,
    stderr: expect.stringContaining(`The disk that holds ${world.env.TUBEWELL_HOME} is full`),
  };
  expect(await sync.ended).toMatchObject(refused);
  expect(runningServers(world)).toEqual([]);
  expect(await world.run(['status'], env)).toMatchObject(refused);

  world.sandbox.latencyMs = 0;
  await world.json(['sync']);
  expect(await world.json(['query', 'select count(*)::int from comments where parent_id is null'])).toEqual([
    { count: 2000 },
  ]);
});
