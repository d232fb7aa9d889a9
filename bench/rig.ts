import assert from 'node:assert/strict';
import { execFileSync, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseConfig } from '../runtime/config.ts';
import { Scope } from '../runtime/scope.ts';
import { openSession } from '../runtime/session.ts';

const inherited = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(YOUTUBE_|GOOGLE_|TUBEWELL_|DATABASE_URL|TEMPORAL_(?!CLI_PATH))/.test(name),
  ),
);

/** Preloaded into a command. It is plain JavaScript, since a compiler would count toward the figure. */
const REPORT_PEAK_MEMORY = `import { writeSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS / 1024)));`;

/** The sandbox gives a thread about 0.36 replies. */
export const threadsFor = (comments) => Math.round(comments / 1.36);

export const residentMbOf = (pid) => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024;

export async function secondsOf(work) {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

export async function medianOf(count, measure) {
  const figures = [];
  while (figures.length < count) figures.push(await measure());
  return figures.sort((a, b) => a - b)[Math.floor(count / 2)];
}

/** Gives `work` a new home and a sandbox of these channels. Commands run as a user's do, embedded servers included. */
export async function withRig({ checkout = '.', env: more, ...sandboxOptions }, work) {
  const folder = mkdtempSync(join(tmpdir(), 'tubewell-bench-'));
  const sandbox = fork('bench/sandbox-process.ts', {
    execArgv: [...process.execArgv, '--max-old-space-size=4096'],
  });
  sandbox.send(sandboxOptions);
  const [{ env, ids, comments }] = await once(sandbox, 'message');
  Object.assign(env, { TUBEWELL_HOME: join(folder, 'home'), YOUTUBE_DAILY_QUOTA: '1000000' }, more);
  // The sandbox takes its time to add up ten years of a large channel.
  env.TUBEWELL_HTTP_TIMEOUT_SECONDS = '300';
  const scope = new Scope(parseConfig(env));
  const start = (args, stdout = 'ignore') =>
    spawn(
      process.execPath,
      ['--import', `data:text/javascript,${REPORT_PEAK_MEMORY}`, resolve(checkout, 'dist/bin/tubewell.js'), ...args],
      {
        cwd: folder,
        env: { ...inherited, ...env },
        stdio: ['ignore', stdout, 'pipe', 'pipe'],
      },
    );
  try {
    return await work({
      folder,
      ids,
      comments,
      start,
      env,
      async run(...args) {
        const began = performance.now();
        const child = start(args);
        const [said, peak, [code]] = await Promise.all([
          text(child.stderr),
          text(child.stdio[3]),
          once(child, 'close'),
        ]);
        assert.equal(code, 0, said);
        return { seconds: (performance.now() - began) / 1000, peakMb: Number(peak) };
      },
      calls: async (message = {}) => (await Promise.all([once(sandbox, 'message'), sandbox.send(message)]))[0][0],
      /** Keeps Postgres running from here on. */
      open: () => openSession(scope),
    });
  } finally {
    await scope.close();
    sandbox.kill();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
