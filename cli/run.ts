import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadConfig } from '../runtime/config.ts';
import { explain, verdictOf } from '../runtime/failure.ts';
import { Interrupted, Scope } from '../runtime/scope.ts';
import { asJson, say, write, writeLines } from './terminal.ts';

export const EXIT = { done: 0, failed: 1, setup: 2, paused: 75 } as const;

/** What a command answers: `value` with `--json`, and `lines` without. */
export interface Result {
  value: unknown;
  lines: string[];
  exitCode?: number;
}

/** `options` holds the arguments too, by name. A handler that prints as it goes returns nothing. */
export type Handler<Options> = (scope: Scope, options: Options & { json?: boolean }) => Promise<Result | undefined>;

export const exitCodeOf = (error: unknown): number => EXIT[verdictOf(error)];

async function explainStop(scope: Scope | undefined): Promise<string> {
  // Postgres may be away, and the user wants the command to end.
  const sequel = await Promise.race([scope?.whatGoesOn?.().catch(() => undefined), sleep(1000)]);
  return sequel ? `Stopped this command. Nothing is lost. ${sequel}` : 'Stopped. Nothing is lost.';
}

/** The first signal stops the command in order. Another, unless it is npm passing on the same one, ends it at once. */
function stopOnSignals(): AbortSignal {
  const stop = new AbortController();
  let stoppedAt = 0;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      const exitCode = 128 + constants.signals[name];
      if (stoppedAt && Date.now() - stoppedAt > 1000) process.exit(exitCode);
      stoppedAt ||= Date.now();
      stop.abort(exitCode);
    });
  }
  // A reader that has had enough, such as `head`, closes the pipe. Any other failure to write is the command's.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') say(`Cannot write the result (${error.code}).`);
    stop.abort(error.code === 'EPIPE' ? EXIT.done : EXIT.failed);
  });
  process.stderr.on('error', () => {});
  return stop.signal;
}

/** Gives a handler that watches the signal a moment to answer first. */
const interruption = (signal: AbortSignal) =>
  new Promise<never>((_resolve, reject) =>
    signal.addEventListener('abort', () => setImmediate(() => reject(new Interrupted()))),
  );

/** Runs a command, prints its result or its error, closes what it opened, and exits. */
export async function run(
  load: () => Promise<Handler<never>>,
  options: { json?: boolean; home?: string },
): Promise<never> {
  const signal = stopOnSignals();
  const interrupted = interruption(signal);
  interrupted.catch(() => {});
  let scope: Scope | undefined;
  let exitCode: number;
  try {
    scope = new Scope(await loadConfig(say, options.home ? { TUBEWELL_HOME: options.home } : {}), say, signal);
    const result = await Promise.race([(await load())(scope, options as never), interrupted]);
    if (result) await (options.json ? write(`${asJson(result.value)}\n`) : writeLines(result.lines));
    exitCode = signal.reason === EXIT.failed ? EXIT.failed : (result?.exitCode ?? EXIT.done);
  } catch (error) {
    exitCode = signal.aborted ? Number(signal.reason) : exitCodeOf(error);
    const message = signal.aborted ? await explainStop(scope) : explain(error, scope?.config);
    if (!signal.aborted || exitCode > 128) say(message);
    if (options.json && exitCode !== EXIT.done) await write(`${asJson({ error: message })}\n`);
  }
  await scope?.close();
  await new Promise((flushed) => process.stderr.write('', flushed));
  // An interrupted handler may still be waiting for something.
  return process.exit(exitCode);
}
