import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { codeOf } from '../common/errors.ts';

export const LOOPBACK = '127.0.0.1';

/** A pid alone may have passed to another program, so its start time goes with it. */
export interface ProcessId {
  pid: number;
  startedAt: string | undefined;
}

/** Only PowerShell tells a Windows process's start time. */
export function startTimeByPowerShell(pid: number, shell = 'powershell.exe'): string | undefined {
  const script = `(Get-Process -Id ${pid} -ErrorAction Stop).StartTime.ToFileTimeUtc()`;
  const { stdout } = spawnSync(shell, ['-NoProfile', '-NonInteractive', '-Command', script], {
    encoding: 'utf8',
    windowsHide: true,
  });
  return stdout?.match(/^\d+/)?.[0];
}

/** PowerShell is slow to start, so its answer is kept for as long as the pid is seen alive every few seconds. */
const seenOnWindows = new Map<number, { startedAt: string | undefined; seenAt: number }>();
const STILL_THE_SAME_MS = 3000;

function startTimeOnWindows(pid: number): string | undefined {
  const known = seenOnWindows.get(pid);
  seenOnWindows.delete(pid);
  process.kill(pid, 0);
  const startedAt =
    known && Date.now() - known.seenAt < STILL_THE_SAME_MS ? known.startedAt : startTimeByPowerShell(pid);
  seenOnWindows.set(pid, { startedAt, seenAt: Date.now() });
  return startedAt;
}

function startTimeOf(pid: number): string | undefined {
  try {
    if (process.platform === 'win32') return startTimeOnWindows(pid);
    if (process.platform !== 'linux') {
      const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
      return (
        spawnSync('ps', ['-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8', env }).stdout.trim() || undefined
      );
    }
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    // A zombie has ended, though nothing has collected it yet.
    return fields[0] === 'Z'
      ? undefined
      : `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${fields[19]}`;
  } catch {
    return undefined;
  }
}

export const identify = (pid: number): ProcessId => ({ pid, startedAt: startTimeOf(pid) });
export const isRunning = ({ pid, startedAt }: ProcessId): boolean =>
  startedAt !== undefined && startTimeOf(pid) === startedAt;

export function signalProcess(target: ProcessId, signal: NodeJS.Signals): void {
  seenOnWindows.delete(target.pid);
  try {
    if (isRunning(target)) process.kill(target.pid, signal);
  } catch (error) {
    if (codeOf(error) !== 'ESRCH') throw error;
  }
}

/** The wanted port if it is free, or else any free one. */
export function freePort(wanted = 0): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer();
    probe.on('error', (error) => (wanted ? resolve(freePort()) : reject(error)));
    probe.listen(wanted, LOOPBACK, () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolve(port));
    });
  });
}

export function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, LOOPBACK, () => {
      // A client that is given the wanted port as its own connects to itself.
      resolve(socket.localPort !== port);
      socket.resetAndDestroy();
    });
    socket.on('error', () => resolve(false));
  });
}
