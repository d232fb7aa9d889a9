// scripts/check-package.sh runs this on a folder in which the package is installed. It compiles the docs' example there, and runs it.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { generateChannel } from '../../sandbox/generate.ts';
import { Sandbox } from '../../sandbox/sandbox.ts';
import { serveSandbox } from '../../sandbox/server.ts';

const folder = process.argv[2];
const channel = generateChannel({ seed: 1, now: Date.now(), videos: 5, threads: 20 });
const [, example] = readFileSync('docs/library.md', 'utf8').match(/```ts\n(.*?)```/s);

// tsc fails if one of these is accepted, as it would be if the types were lost.
const MISTAKES = `
import type { Tubewell, Warehouse } from 'tubewell';
export function mistakes(tubewell: Tubewell, video: Warehouse['youtube.videos']) {
  // @ts-expect-error
  tubewell.db.selectFrom('reporting.channel_monthly').select('viewz');
  // @ts-expect-error
  tubewell.sync([], { only: ['coments'] });
  // @ts-expect-error
  video.view_count satisfies number;
}`;
writeFileSync(join(folder, 'program.ts'), example.replace('@example', channel.handle));
writeFileSync(join(folder, 'mistakes.ts'), MISTAKES);
writeFileSync(
  join(folder, 'tsconfig.json'),
  JSON.stringify({ compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [] } }),
);

const server = await serveSandbox(new Sandbox([channel], Date.now));
const env = {
  ...process.env,
  DATABASE_URL: '',
  TEMPORAL_ADDRESS: '',
  FORCE_COLOR: undefined,
  ...server.env,
  TUBEWELL_HOME: join(folder, 'home'),
};
const node = (...args) => promisify(execFile)(process.execPath, args, { cwd: folder, env, timeout: 120_000 });
try {
  await node(resolve('node_modules/typescript/bin/tsc'));
  const year = new Date(Math.max(...channel.videos.map(({ publishedAt }) => publishedAt))).getUTCFullYear();
  assert.deepEqual(
    { ...(await node('program.js')) },
    { stdout: `[ '${channel.title}: done' ]\n5 ${year}\n`, stderr: '' },
  );
} finally {
  await server.close();
}
