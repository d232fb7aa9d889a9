import { spawn } from 'node:child_process';
import { once } from 'node:events';

const RESTART_AFTER_MS = 1000;

/** A process that is started again whenever it ends, as under `restart: unless-stopped`. */
export class Service {
  starts = 0;
  /** What it has printed since it last started. */
  said = '';
  #child;
  #restart;
  #isStopped = false;

  constructor([program, ...args], options) {
    const start = () => {
      this.starts += 1;
      this.said = '';
      this.#child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
      for (const stream of [this.#child.stdout, this.#child.stderr])
        stream.on('data', (text) => {
          this.said += text;
        });
      this.#child.on('exit', () => {
        if (!this.#isStopped) this.#restart = setTimeout(start, RESTART_AFTER_MS);
      });
    };
    start();
  }

  /** Ends the process, and gives its exit code. */
  async end(signal) {
    return this.#child.kill(signal) ? (await once(this.#child, 'exit'))[0] : undefined;
  }

  stop(signal = 'SIGKILL') {
    this.#isStopped = true;
    clearTimeout(this.#restart);
    return this.end(signal);
  }
}
