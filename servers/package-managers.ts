// The user's own conda client or pip does the fetching, since it knows their mirror and proxy. Neither is ever installed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { MINUTE } from '../common/time.ts';
import { USER_FOLDERS } from './folders.ts';
import { withLock } from './lock.ts';
import { allOnPath, type Download, fileNameOf } from './programs.ts';

export const CONDA_FORGE = 'conda-forge';

const CONDA_CLIENTS = ['micromamba', 'mamba', 'conda'];
const PIPS = [['pip'], ['pip3'], ['python3', '-m', 'pip']];
const DOWNLOAD_WITHIN_MS = 9 * MINUTE;

async function succeeds([command = '', ...args]: string[], signal: AbortSignal): Promise<boolean> {
  const child = spawn(command, args, { stdio: 'ignore', timeout: DOWNLOAD_WITHIN_MS, signal });
  const [code] = await once(child, 'close').catch(() => []);
  return code === 0;
}

/** A program in a package of conda-forge. Without a conda client, only the cache can have it. */
export function fromCondaForge(spec: string, program: string, folder: string, signal: AbortSignal): Download {
  const fromCondaForgeAlone = ['--override-channels', '--channel', 'conda-forge'];
  return {
    folder,
    path: join(folder, process.platform === 'win32' ? 'Library' : '', 'bin', fileNameOf(program)),
    origin: CONDA_FORGE,
    async fetch() {
      const client = condaClient();
      if (!client) return false;
      mkdirSync(USER_FOLDERS.cache, { recursive: true });
      // Both servers may be wanted at once, and not every client can share its own cache of packages.
      return withLock(join(USER_FOLDERS.cache, 'conda'), () =>
        succeeds([client, 'create', '--yes', '--quiet', '--prefix', folder, ...fromCondaForgeAlone, spec], signal),
      );
    },
  };
}

export const condaClient = (): string | undefined => CONDA_CLIENTS.flatMap(allOnPath)[0];

/** The bytes of a wheel on PyPI, fetched by way of `folder`. */
export async function fetchWheel(
  requirement: string,
  folder: string,
  signal: AbortSignal,
): Promise<Buffer | undefined> {
  // A source archive would run its own code before its hash is checked.
  const wheelAlone = ['--no-deps', '--only-binary=:all:'];
  const unattended = ['--disable-pip-version-check', '--no-input', '--retries=1'];
  for (const pip of PIPS) {
    if (!(await succeeds([...pip, 'download', ...wheelAlone, ...unattended, '--dest', folder, requirement], signal)))
      continue;
    const file = join(folder, readdirSync(folder).find((name) => name.endsWith('.whl')) ?? '');
    const wheel = readFileSync(file);
    rmSync(file);
    return wheel;
  }
  return undefined;
}
