import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DAY } from '../common/time.ts';
import { condaClient, fromCondaForge } from './package-managers.ts';
import { type Account, cacheFor, openToAll, postgresAccount } from './postgres-account.ts';
import { repackedPostgres } from './postgres-repack.ts';
import { allOnPath, type Download, fetchFirst, fileNameOf, isCached, type Program, type Waiter } from './programs.ts';

/** A data folder opens with any build of its major version, and with no other. */
const MAJOR = 18;

/** Installers that keep several versions side by side leave them off the PATH. */
const usualFolders = (major: number) => [
  `/usr/lib/postgresql/${major}/bin`,
  `/usr/pgsql-${major}/bin`,
  `/opt/homebrew/opt/postgresql@${major}/bin`,
  `/usr/local/opt/postgresql@${major}/bin`,
  `/Applications/Postgres.app/Contents/Versions/${major}/bin`,
  `C:\\Program Files\\PostgreSQL\\${major}\\bin`,
];

/** It is asked as the server's account, which may not be let into the folder. */
function isUsable(path: string, account: Account | undefined): boolean {
  if (!existsSync(join(dirname(path), fileNameOf('initdb')))) return false;
  const { stdout } = spawnSync(path, ['--version'], { ...account, cwd: '/', encoding: 'utf8', timeout: 10_000 });
  return stdout?.includes(`(PostgreSQL) ${MAJOR}.`) ?? false;
}

function installed(account: Account | undefined): Program | undefined {
  const usual = usualFolders(MAJOR)
    .map((folder) => join(folder, fileNameOf('postgres')))
    .filter(existsSync);
  const path = [...allOnPath('postgres'), ...usual]
    .map((link) => realpathSync(link))
    .find((found) => isUsable(found, account));
  return path ? { path, origin: 'an installed copy' } : undefined;
}

const condaFolder = (account: Account | undefined) =>
  join(cacheFor(account), `postgres-${MAJOR}-${process.arch}-conda`);

async function fromConda(account: Account | undefined, waiter: Waiter): Promise<Download | undefined> {
  const folder = condaFolder(account);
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

/** One of Postgres's tools, of the server's own major version, since another's statements may not suit it. Undefined if there is none. */
export function postgresTool(name: 'pg_dump' | 'pg_restore', major: number): string | undefined {
  const besideServers = allOnPath('postgres').map((link) => dirname(realpathSync(link)));
  const folders = [...besideServers, ...usualFolders(major), join(condaFolder(postgresAccount()), 'bin')];
  return [...allOnPath(name), ...folders.map((folder) => join(folder, fileNameOf(name)))].find((path) =>
    spawnSync(path, ['--version'], { encoding: 'utf8', timeout: 10_000 }).stdout?.includes(`(PostgreSQL) ${major}.`),
  );
}
