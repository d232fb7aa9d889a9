// On Windows, Postgres refuses to run in an elevated terminal, and once detached it opens a window for each of its processes.
// pg_ctl starts it without the administrator's rights, and on one hidden console.

import { type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Recovery after a crash replays the log, which can take a while. */
const START_WITHIN_SECONDS = 300;

export const pidIn = (data: string): number => Number.parseInt(readFileSync(join(data, 'postmaster.pid'), 'utf8'), 10);

async function pgCtl(programs: string, args: string[], options: SpawnOptions): Promise<boolean> {
  // With a stream of ours it would share our console, and Ctrl-C would reach the server.
  const [code] = await once(
    spawn(join(programs, 'pg_ctl'), args, { ...options, stdio: 'ignore', windowsHide: true }),
    'exit',
  );
  return code === 0;
}

/** Returns the server's pid, unless it did not start. None of `settings` may have a space. */
export async function startByPgCtl(
  programs: string,
  data: string,
  settings: string[],
  logFile: string,
  options: SpawnOptions,
) {
  const args = ['start', '-D', data, '-l', logFile, '-w', '-t', String(START_WITHIN_SECONDS), '-o', settings.join(' ')];
  return (await pgCtl(programs, args, options)) ? pidIn(data) : undefined;
}

export async function stopByPgCtl(programs: string, data: string, options: SpawnOptions): Promise<void> {
  await pgCtl(programs, ['stop', '-D', data, '-m', 'fast'], options);
}
