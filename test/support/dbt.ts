import { execFile } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { USER_FOLDERS } from '../../servers/folders.ts';

const PACKAGES = ['dbt-core==1.10.23', 'dbt-postgres==1.10.2'];
const FOLDER = join(USER_FOLDERS.cache, PACKAGES.join('-').replaceAll('==', '-'));
const run = promisify(execFile);

/** Installs dbt from PyPI into the cache, once. It needs python3 with venv. */
export async function installDbt() {
  const mark = join(FOLDER, 'installed');
  if (existsSync(mark)) return;
  await run('python3', ['-m', 'venv', '--clear', FOLDER]);
  await run(join(FOLDER, 'bin', 'pip'), ['install', '--quiet', ...PACKAGES]);
  writeFileSync(mark, '');
}

/** Runs dbt in a project's folder, and returns its exit code and what it printed. It does not call home. */
export const dbt = (cwd, ...args) =>
  run(join(FOLDER, 'bin', 'dbt'), [...args, '--no-use-colors'], {
    cwd,
    env: { ...process.env, DO_NOT_TRACK: '1' },
    maxBuffer: 2 ** 26,
  }).then(
    ({ stdout }) => ({ code: 0, stdout }),
    ({ code, stdout, stderr }) => ({ code, stdout: `${stdout}${stderr}` }),
  );
