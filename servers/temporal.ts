import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CONDA_FORGE } from './package-managers.ts';
import { isListening, LOOPBACK, signalProcess } from './processes.ts';
import { isProgram, type Program, type Waiter } from './programs.ts';
import { SharedServer, serverEnvironment } from './shared-server.ts';
import { temporalProgram } from './temporal-program.ts';

/** It does not call home, and collects its garbage less often, which a sync of many channels feels. */
const SETTINGS = { TEMPORAL_VERSION_CHECK_DISABLED: '1', GOGC: '300' };

/** Flags that only newer versions have. An older one would refuse them on its command line, but passes them over in a file. */
const NEWER_FLAGS = { env: { default: { 'ui-disable-news-fetch': 'true' } } };

/** The system's loader of programs, as conda-forge's build for x86-64 Linux names it. */
const LOADER = '/lib64/ld-linux-x86-64.so.2';

/**
 * At each start Temporal hashes the file that it was started from, only to label its own workers. conda-forge's is 600 MB,
 * which takes a second, or many from a cold disk. Started by way of the loader, it hashes that. The link keeps its name in `ps`.
 */
function loaderFor({ origin }: Program, store: string): string | undefined {
  if (origin !== CONDA_FORGE || process.arch !== 'x64' || !isProgram(LOADER)) return undefined;
  const link = join(store, 'temporal');
  try {
    rmSync(link, { force: true });
    symlinkSync(LOADER, link);
    return link;
  } catch {
    return undefined;
  }
}

/** The home's own Temporal. Its addresses hold once it is acquired. */
export function embeddedTemporal(home: string, cliPath: string | undefined, waiter: Waiter) {
  const store = join(home, 'temporal');
  const server = new SharedServer(home, waiter, {
    name: 'temporal',
    portCount: 2,
    async prepare(failures) {
      const program = await temporalProgram(cliPath, waiter);
      // A store that will not open is not worth keeping: Postgres knows all the work that is still to do.
      if (failures >= 2) rmSync(store, { recursive: true, force: true });
      mkdirSync(store, { recursive: true, mode: 0o700 });
      writeFileSync(join(store, 'flags.yaml'), JSON.stringify(NEWER_FLAGS));
      const args = ([port, uiPort]: number[]) => [
        'server',
        'start-dev',
        `--ip=${LOOPBACK}`,
        `--port=${port}`,
        `--ui-port=${uiPort}`,
        '--db-filename=store.db',
        '--sqlite-pragma=journal_mode=WAL',
        '--sqlite-pragma=synchronous=NORMAL',
        // Temporal finds this flag only as two words.
        '--env-file',
        'flags.yaml',
        '--log-level=error',
      ];
      const loader = failures === 0 ? loaderFor(program, store) : undefined;
      return { program, loader, args, options: { cwd: store, env: { ...serverEnvironment(), ...SETTINGS } } };
    },
    isReady: ([port = 0]) => isListening(port),
    // Its store is crash-safe, and a graceful stop takes seconds.
    stop: (running) => signalProcess(running, 'SIGKILL'),
  });
  return {
    server,
    address: () => `${LOOPBACK}:${server.ports[0]}`,
    uiUrl: () => `http://${LOOPBACK}:${server.ports[1]}`,
  };
}
