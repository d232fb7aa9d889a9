import { type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, SetupError } from '../common/errors.ts';
import { RETRIES } from '../common/policies.ts';
import { cannotWrite, DiskFull, isDiskFull, lacksSpace, mayNotWrite } from './disk.ts';
import { withLock } from './lock.ts';
import { freePort, identify, isRunning, type ProcessId } from './processes.ts';
import type { Program, Waiter } from './programs.ts';

/** Recovery after a crash replays the log, which can take a while. */
const READY_WITHIN_MS = 300_000;
const STOP_WITHIN_MS = 60_000;
const WATCH_EVERY_MS = 1000;

export interface Launch {
  program: Program;
  /** What to run the program with, if not by itself. */
  loader?: string | undefined;
  args(ports: number[]): string[];
  options: SpawnOptions;
  /** Starts the server in place of running its program, and gives its pid unless it has failed. */
  start?: ((args: string[], logFile: string) => Promise<number | undefined>) | undefined;
}

export interface ServerSpec {
  name: string;
  portCount: number;
  /** Readies the server's files and says how to run it. `failures` counts the starts that have just failed. */
  prepare(failures: number, previous: ProcessId | undefined): Promise<Launch>;
  isReady(ports: number[]): Promise<boolean>;
  stop(server: ProcessId): Promise<void> | void;
}

interface State {
  server?: ProcessId | undefined;
  program?: Program;
  /** Kept between runs, so that a saved connection string goes on working. */
  ports: number[];
  users: (ProcessId & { use: number })[];
}

/** In a group of its own, so that Ctrl-C reaches only the command, which then stops things in order. */
async function spawnDetached({ program, loader, options }: Launch, args: string[], logFile: string): Promise<number> {
  const log = openSync(logFile, 'a', 0o600);
  const child = spawn(loader ?? program.path, [...(loader ? [program.path] : []), ...args], {
    ...options,
    detached: true,
    windowsHide: true,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  child.unref();
  if (child.pid) return child.pid;
  throw new SetupError(`Cannot run ${program.path}: ${messageOf((await once(child, 'error'))[0])}.`);
}

let uses = 0;

/** A server that the commands of one home share. The first starts it and the last stops it, whoever was killed between. */
export class SharedServer {
  ports: number[] = [];
  readonly #use = ++uses;
  readonly #stateFile: string;
  readonly #logFile: string;
  #watch: NodeJS.Timeout | undefined;
  #isReleased = false;

  constructor(
    private readonly home: string,
    private readonly waiter: Waiter,
    private readonly spec: ServerSpec,
  ) {
    this.#stateFile = join(home, `${spec.name}.json`);
    this.#logFile = join(home, `${spec.name}.log`);
  }

  async acquire(): Promise<void> {
    try {
      mkdirSync(this.home, { recursive: true, mode: 0o700 });
      closeSync(openSync(this.#logFile, 'a', 0o600));
    } catch (error) {
      throw lacksSpace(error) ? new DiskFull(this.home) : cannotWrite(this.home, error);
    }
    await this.#ensureRunning().catch((error) => {
      if (lacksSpace(error) || isDiskFull(this.home)) throw new DiskFull(this.home);
      throw mayNotWrite(error) && String(error.path).startsWith(this.home) ? cannotWrite(this.home, error) : error;
    });
    this.#watchForDeath();
  }

  async release(): Promise<void> {
    this.#isReleased = true;
    clearTimeout(this.#watch);
    if (!existsSync(this.#stateFile)) return;
    await withLock(this.#stateFile, async () => {
      const state = this.#read();
      this.#write(state);
      // Its pid may pass to another program.
      if (await this.#stopIfUnused(state)) this.#write({ ...state, server: undefined });
    }).catch(async (error) => {
      // On a full disk there is no room even for the lock, and the server must stop all the same.
      if (!lacksSpace(error)) throw error;
      await this.#stopIfUnused(this.#read());
    });
  }

  /** Returns whether it has stopped the server. One that has died stays on record, so that its lock can be cleared. */
  async #stopIfUnused({ users, server }: State): Promise<boolean> {
    if (users.length > 0 || !server || !isRunning(server)) return false;
    await this.spec.stop(server);
    for (const until = Date.now() + STOP_WITHIN_MS; isRunning(server) && Date.now() < until; ) await sleep(10);
    return !isRunning(server);
  }

  #watchForDeath(): void {
    if (this.#isReleased) return;
    this.#watch = setTimeout(async () => {
      const { server } = this.#read();
      // If it cannot be started again, the work that needs it says so.
      if (server && !isRunning(server)) await this.#ensureRunning().catch(() => {});
      this.#watchForDeath();
    }, WATCH_EVERY_MS).unref();
  }

  #ensureRunning(): Promise<void> {
    return withLock(this.#stateFile, async () => {
      if (this.#isReleased) return;
      const state = this.#read();
      state.users.push({ ...identify(process.pid), use: this.#use });
      this.#write(state);
      for (let failures = 0; !(await this.#becomesReady(state)); failures++) {
        if (failures > 0 && isDiskFull(this.home)) throw new DiskFull(this.home);
        if (failures === RETRIES.serverStart.retries)
          throw new Error(
            `The embedded ${this.spec.name} server does not start: ${this.#lastWords()} See ${this.#logFile}.`,
          );
        await sleep(failures * RETRIES.serverStart.minTimeout);
        await this.#start(state, failures);
      }
      this.ports = state.ports;
    });
  }

  async #start(state: State, failures: number): Promise<void> {
    const launch = await this.spec.prepare(failures, state.server);
    const { program } = launch;
    if (program.betterCourse && program.origin !== state.program?.origin)
      this.waiter.say(`The embedded ${this.spec.name} server runs from ${program.origin}. ${program.betterCourse}`);
    state.program = program;
    state.ports = await Promise.all(
      Array.from({ length: this.spec.portCount }, (_, index) => freePort(state.ports[index])),
    );
    if (failures === 0) writeFileSync(this.#logFile, '');
    const args = launch.args(state.ports);
    const pid = await (launch.start?.(args, this.#logFile) ?? spawnDetached(launch, args, this.#logFile));
    state.server = pid ? identify(pid) : undefined;
    try {
      this.#write(state);
    } catch (error) {
      // No command could find a server that is not on record.
      await this.#stopIfUnused({ ...state, users: [] });
      throw error;
    }
  }

  async #becomesReady({ server, ports }: State): Promise<boolean> {
    for (const until = Date.now() + READY_WITHIN_MS; server && isRunning(server); await sleep(20)) {
      if (await this.spec.isReady(ports)) return true;
      if (Date.now() > until)
        throw new Error(`The embedded ${this.spec.name} server does not answer. See ${this.#logFile}.`);
    }
    return false;
  }

  #lastWords(): string {
    const lines = readFileSync(this.#logFile, 'utf8').trim().split('\n');
    return `${(lines.findLast((line) => /fatal|panic|error/i.test(line)) ?? lines.at(-1) ?? '').slice(0, 300)}.`;
  }

  /** The state, without this use and without users that have died. */
  #read(): State {
    try {
      const state = JSON.parse(readFileSync(this.#stateFile, 'utf8')) as State;
      return {
        ...state,
        users: state.users.filter((user) => isRunning(user) && !(user.pid === process.pid && user.use === this.#use)),
      };
    } catch {
      return { ports: [], users: [] };
    }
  }

  #write(state: State): void {
    writeFileSync(`${this.#stateFile}.new`, JSON.stringify(state));
    renameSync(`${this.#stateFile}.new`, this.#stateFile);
  }
}

/** The program with which a home's server was last started. Earlier releases kept no record. */
export function programOf(home: string, name: string): Program | undefined {
  return (JSON.parse(readFileSync(join(home, `${name}.json`), 'utf8')) as State).program;
}

/** A server needs none of the command's variables, some of which are secrets and some of which it would obey. */
export function serverEnvironment(): Record<string, string | undefined> {
  const { PATH, HOME, TMPDIR, TEMP, SystemRoot, COMSPEC } = process.env;
  return { PATH, HOME, TMPDIR, TEMP, SystemRoot, COMSPEC };
}
