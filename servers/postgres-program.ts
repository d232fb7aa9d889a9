import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DAY } from '../common/time.ts';
import { condaClient, fromCondaForge } from './package-managers.ts';
import { type Account, cacheFor, openToAll } from './postgres-account.ts';
import { repackedPostgres } from './postgres-repack.ts';
import { allOnPath, type Download, fetchFirst, fileNameOf, isCached, type Program, type Waiter } from './programs.ts';

/** A data folder opens with any build of its major version, and with no other. */
const MAJOR = 18;

/** Installers that keep several versions side by side leave them off the PATH. */
const USUAL_FOLDERS = [
  `/usr/lib/postgresql/${MAJOR}/bin`,
  `/usr/pgsql-${MAJOR}/bin`,
  `/opt/homebrew/opt/postgresql@${MAJOR}/bin`,
  `/usr/local/opt/postgresql@${MAJOR}/bin`,
  `/Applications/Postgres.app/Contents/Versions/${MAJOR}/bin`,
  `C:\\Program Files\\PostgreSQL\\${MAJOR}\\bin`,
];

/** It is asked as the server's account, which may not be let into the folder. */
function isUsable(path: string, account: Account | undefined): boolean {
  if (!existsSync(join(dirname(path), fileNameOf('initdb')))) return false;
  const { stdout } = spawnSync(path, ['--version'], { ...account, cwd: '/', encoding: 'utf8', timeout: 10_000 });
  return stdout?.includes(`(PostgreSQL) ${MAJOR}.`) ?? false;
}

function installed(account: Account | undefined): Program | undefined {
  const usual = USUAL_FOLDERS.map((folder) => join(folder, fileNameOf('postgres'))).filter(existsSync);
  const path = [...allOnPath('postgres'), ...usual]
    .map((link) => realpathSync(link))
    .find((found) => isUsable(found, account));
  return path ? { path, origin: 'an installed copy' } : undefined;
}

async function fromConda(account: Account | undefined, waiter: Waiter): Promise<Download | undefined> {
  const folder = join(cacheFor(account), `postgres-${MAJOR}-${process.arch}-conda`);
  const download = fromCondaForge(`postgresql=${MAJOR}`, 'postgres', folder, waiter.signal);
  if (isCached(download)) return download;

  // On a machine that is offline, every command would wait for conda to give up.
  const failure = `${folder}.failed`;
  const failedAt = statSync(failure, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (!condaClient() || Date.now() - failedAt < DAY) return undefined;
  async function fetch(): Promise<boolean> {
    const isFetched = await download.fetch();
    if (isFetched && account) openToAll(folder);
    if (isFetched && isUsable(download.path, account)) return true;
    if (!waiter.signal.aborted) writeFileSync(failure, '');
    return false;
  }
  return fetchFirst('Postgres', [{ ...download, fetch }], waiter).catch(() => {
    // A cache that cannot be written to is no reason not to start.
    waiter.signal.throwIfAborted();
    return undefined;
  });
}

/** The first of: an installed copy, the cache, conda-forge, and the build that npm carries. */
export async function postgresProgram(account: Account | undefined, waiter: Waiter): Promise<Program> {
  return installed(account) ?? (await fromConda(account, waiter)) ?? repackedPostgres(account);
}
