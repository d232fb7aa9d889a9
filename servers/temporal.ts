import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isListening, LOOPBACK, signalProcess } from './processes.ts';
import type { Waiter } from './programs.ts';
import { SharedServer, serverEnvironment } from './shared-server.ts';
import { temporalProgram } from './temporal-program.ts';

/** It does not call home, and collects its garbage less often, which a sync of many channels feels. */
const SETTINGS = { TEMPORAL_VERSION_CHECK_DISABLED: '1', GOGC: '300' };

/** Flags that only newer versions have. An older one would refuse them on its command line, but passes them over in a file. */
const NEWER_FLAGS = { env: { default: { 'ui-disable-news-fetch': 'true' } } };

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
        '--env-file=flags.yaml',
        '--log-level=error',
      ];
      return { program, args, options: { cwd: store, env: { ...serverEnvironment(), ...SETTINGS } } };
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
