import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { USER_FOLDERS } from './folders.ts';

export interface Account {
  uid: number;
  gid: number;
}

const NOBODY = 65534;

/** Postgres refuses to run as root, so for root it runs as `postgres`, or as `nobody` where there is no such user. */
export function postgresAccount(): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const idOf = (flag: string) => Number(spawnSync('id', [flag, 'postgres'], { encoding: 'utf8' }).stdout || NOBODY);
  return { uid: idOf('-u'), gid: idOf('-g') };
}

export function isOpenToAll(folder: string): boolean {
  if (!existsSync(folder)) return isOpenToAll(dirname(folder));
  const path = realpathSync(folder);
  return (statSync(path).mode & 0o001) !== 0 && (dirname(path) === path || isOpenToAll(dirname(path)));
}

/** A cache that the server's account can enter, which root's own usually is not. */
export function cacheFor(account: Account | undefined): string {
  return account && !isOpenToAll(USER_FOLDERS.cache) ? '/var/cache/tubewell' : USER_FOLDERS.cache;
}

/** Lets every account run what is in this folder of the cache, whatever root's umask is. */
export function openToAll(folder: string): void {
  spawnSync('chmod', ['a+rx', dirname(folder)]);
  spawnSync('chmod', ['-R', 'a+rX', folder]);
}
