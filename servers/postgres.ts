import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { codeOf, SetupError } from '../common/errors.ts';
import { ensureDatabase } from '../warehouse/database.ts';
import { pidIn, startByPgCtl, stopByPgCtl } from './pg-ctl.ts';
import { type Account, isOpenToAll, postgresAccount } from './postgres-account.ts';
import { postgresProgram } from './postgres-program.ts';
import { LOOPBACK, type ProcessId, signalProcess } from './processes.ts';
import type { Waiter } from './programs.ts';
import { secretIn } from './secret-file.ts';
import { SharedServer, serverEnvironment } from './shared-server.ts';

const NAME = 'tubewell';
const IS_WINDOWS = process.platform === 'win32';
const SETTINGS = [
  `listen_addresses=${LOOPBACK}`,
  'unix_socket_directories=',
  'shared_buffers=256MB',
  'max_wal_size=2GB',
  'work_mem=64MB',
  'maintenance_work_mem=256MB',
  'random_page_cost=1.1',
  'jit=off',
  'log_checkpoints=off',
];

/** How to run a program on a data folder. One that is started inside root's home can still reach it through /proc. */
function onFolder(folder: string, account: Account | undefined) {
  const isHidden = account && !isOpenToAll(dirname(folder));
  if (isHidden && process.platform !== 'linux')
    throw new SetupError(
      `Postgres cannot run as root, and no other user may enter ${folder}. Run Tubewell as an ordinary user.`,
    );
  return {
    path: isHidden ? '/proc/self/cwd' : folder,
    options: { ...account, cwd: folder, env: { ...serverEnvironment(), LC_ALL: 'C' } },
  };
}

/** Windows ends a program with this status, and without a word, if a library that it needs is missing. */
const DLL_NOT_FOUND = 0xc0000135;

export function whyInitdbFailed(code: number | null, said: string | null): string {
  if (code !== null && code >>> 0 === DLL_NOT_FOUND)
    return "it needs Microsoft's Visual C++ runtime. Install that from https://aka.ms/vs/17/release/vc_redist.x64.exe, or use WSL.";
  return `${said?.trim().split('\n')[0] || `initdb ended ${code === null ? 'on a signal' : `with status ${code}`}, and said nothing`}.`;
}

/** Makes the cluster beside its place and moves it in, so that a kill leaves no half-made one. */
async function initialise(data: string, programs: string, password: string, account?: Account): Promise<void> {
  const home = dirname(data);
  for (const left of fs.readdirSync(home).filter((name) => name.startsWith('postgres-draft-')))
    fs.rmSync(join(home, left), { recursive: true, force: true, maxRetries: 5 });
  const draft = fs.mkdtempSync(join(home, 'postgres-draft-'));
  const passwordFile = `${draft}.password`;
  fs.writeFileSync(passwordFile, password, { mode: 0o600 });
  if (account) for (const path of [draft, passwordFile]) fs.chownSync(path, account.uid, account.gid);
  const { path, options } = onFolder(draft, account);
  const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
  const signIn = ['-U', NAME, '--auth=scram-sha-256', `--pwfile=${account ? '/dev/stdin' : passwordFile}`];
  const args = ['-D', path, ...signIn, ...locale];
  const input = fs.openSync(passwordFile, 'r');
  try {
    const initdb = spawn(join(programs, 'initdb'), args, {
      ...options,
      stdio: [input, 'ignore', 'pipe'],
      windowsHide: true,
    });
    const [said, [code]] = await Promise.all([initdb.stderr && text(initdb.stderr), once(initdb, 'close')]);
    if (code !== 0)
      throw new SetupError(
        `The embedded Postgres could not be set up: ${whyInitdbFailed(code, said)} Set DATABASE_URL to use another.`,
      );
  } finally {
    fs.closeSync(input);
    fs.rmSync(passwordFile);
  }
  fs.renameSync(draft, data);
}

/** Postgres would take a zombie, or another program with the same pid, for a server that still runs. */
function clearStaleLock(data: string, dead: ProcessId | undefined): void {
  const lock = join(data, 'postmaster.pid');
  if (fs.existsSync(lock) && pidIn(data) === dead?.pid) fs.rmSync(lock);
}

async function hasDatabase(url: string): Promise<boolean> {
  try {
    await ensureDatabase(url, NAME);
    return true;
  } catch (error) {
    if (codeOf(error) === '28P01')
      throw new SetupError(
        'The embedded Postgres refuses the password in postgres.password. Restore that file in TUBEWELL_HOME from a backup.',
      );
    return false;
  }
}

/** The home's own Postgres. `url` holds once it is acquired. */
export function embeddedPostgres(home: string, waiter: Waiter): { server: SharedServer; url(): string } {
  const data = join(home, 'postgres');
  const password = () => secretIn(join(home, 'postgres.password'));
  const urlOf = ([port]: number[], database: string) =>
    `postgresql://${NAME}:${password()}@${LOOPBACK}:${port}/${database}?sslmode=disable`;
  const server = new SharedServer(home, waiter, {
    name: 'postgres',
    portCount: 1,
    async prepare(_failures, previous) {
      const account = postgresAccount();
      const program = await postgresProgram(account, waiter);
      if (!fs.existsSync(data)) await initialise(data, dirname(program.path), password(), account);
      clearStaleLock(data, previous);
      const { path, options } = onFolder(data, account);
      const settings = SETTINGS.flatMap((setting) => ['-c', setting]);
      return {
        program,
        args: ([port]) => [...(IS_WINDOWS ? [] : ['-D', path]), '-p', String(port), ...settings],
        options,
        start: IS_WINDOWS ? (args, log) => startByPgCtl(dirname(program.path), data, args, log, options) : undefined,
      };
    },
    isReady: (ports) => hasDatabase(urlOf(ports, 'postgres')),
    async stop(running) {
      if (IS_WINDOWS) await stopByPgCtl(dirname((await postgresProgram(undefined, waiter)).path), data, {});
      else signalProcess(running, 'SIGINT');
    },
  });
  return { server, url: () => urlOf(server.ports, NAME) };
}
