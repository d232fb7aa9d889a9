import { execFile } from 'node:child_process';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { USER_FOLDERS } from '../../servers/folders.ts';
import { fromCondaForge } from '../../servers/package-managers.ts';
import { allOnPath, fetchFirst, isCached } from '../../servers/programs.ts';

export const run = promisify(execFile);

export const waiter = { say: console.error, signal: new AbortController().signal };

/** An installed program, or conda-forge's package of it. */
export async function programNamed(name, inPackage = name) {
  const download = fromCondaForge(inPackage, name, join(USER_FOLDERS.cache, `${name}-conda`), waiter.signal);
  const path = allOnPath(name)[0] ?? (isCached(download) ? download : await fetchFirst(name, [download], waiter))?.path;
  if (!path) throw new Error(`${name} could not be fetched. Put it, or micromamba, on the PATH.`);
  return path;
}

/** Builds what Temporal's images hold: the server and the schema tool, under the names that they have there. */
export async function buildTemporal(version) {
  const module = `go.temporal.io/server@v${version}`;
  const folder = join(USER_FOLDERS.cache, `temporal-server-${version}`);
  const program = await programNamed('go');
  const go = (...args) => run(program, args, { env: { ...process.env, GOBIN: folder, CGO_ENABLED: '0' } });
  const path = join(folder, 'temporal-server');
  async function fetch() {
    await go('install', ...['server', 'tools/sql'].map((command) => module.replace('@', `/cmd/${command}@`)));
    renameSync(join(folder, 'server'), path);
    renameSync(join(folder, 'sql'), join(folder, 'temporal-sql-tool'));
    return true;
  }
  await fetchFirst("Temporal's server", [{ folder, path, origin: 'its Go module, to be built', fetch }], waiter);
  const { stdout } = await go('mod', 'download', '-json', module);
  return { folder, schema: join(JSON.parse(stdout).Dir, 'schema') };
}
