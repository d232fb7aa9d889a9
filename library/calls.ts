// What all calls of one open warehouse share: its servers, its worker, and one way of failing.

import { messageOf, SetupError as WrongUsage } from '../common/errors.ts';
import { loadConfig } from '../runtime/config.ts';
import { type Engine, startEngine } from '../runtime/engine.ts';
import { explain, verdictOf } from '../runtime/failure.ts';
import { Scope } from '../runtime/scope.ts';
import { openSession, type Session } from '../runtime/session.ts';
import { QuotaSpent } from '../youtube/errors.ts';
import { AbortError, FailedError, QuotaError, SetupError, TubewellError } from './errors.ts';
import type { OpenOptions } from './types.ts';

function typed(error: unknown, scope?: Scope): TubewellError {
  if (error instanceof TubewellError) return error;
  const [message, details] = [explain(error, scope?.config), { cause: error }];
  if (error instanceof QuotaSpent) return new QuotaError(message, error.resumeAt, details);
  return verdictOf(error) === 'setup' ? new SetupError(message, details) : new FailedError(message, details);
}

/** One call's view of the warehouse. Its waits end when the call is aborted. */
export interface Call {
  session: Session;
  engine(): Promise<Engine>;
}

export class Calls {
  readonly #underWay = new Set<Promise<unknown>>();
  #engine: Promise<Engine> | undefined;
  #closed: Promise<void> | undefined;

  private constructor(
    private readonly session: Session,
    private readonly closing: AbortController,
  ) {}

  static async open({ env, onMessage = () => {} }: OpenOptions): Promise<Calls> {
    const closing = new AbortController();
    let scope: Scope | undefined;
    try {
      scope = new Scope(await loadConfig(onMessage, env), onMessage, closing.signal);
      return new Calls(await openSession(scope), closing);
    } catch (error) {
      await scope?.close();
      throw typed(error, scope);
    }
  }

  /** Temporal and the worker start at the first call that needs them, so a program that only reads has neither. */
  #startEngine(): Promise<Engine> {
    const { session } = this;
    this.#engine ??= startEngine(session.scope, async () => {}, { session, isGuest: true }).catch((error) => {
      this.#engine = undefined;
      throw error;
    });
    return this.#engine;
  }

  async run<Result>(given: AbortSignal | undefined, work: (call: Call) => Promise<Result>): Promise<Result> {
    const { scope } = this.session;
    if (this.#closed) throw typed(new WrongUsage('This warehouse has been closed. Call open() again.'));
    const stop = new AbortController();
    const abort = () => stop.abort();
    const signals = [scope.signal, given].filter((signal) => signal instanceof AbortSignal);
    for (const signal of signals) signal.addEventListener('abort', abort);
    const session = { ...this.session, scope: new Scope(scope.config, scope.say, stop.signal) };
    const working = (async () => {
      for (const signal of signals) signal.throwIfAborted();
      return work({ session, engine: async () => ({ ...(await this.#startEngine()), session }) });
    })();
    this.#underWay.add(working);
    try {
      return await working;
    } catch (error) {
      if (given?.aborted)
        throw new AbortError(`The call was aborted (${messageOf(given.reason)}). Nothing is lost.`, {
          cause: given.reason,
        });
      throw scope.signal.aborted
        ? new AbortError('The warehouse was closed during the call. Nothing is lost.')
        : typed(error, scope);
    } finally {
      this.#underWay.delete(working);
      for (const signal of signals) signal.removeEventListener('abort', abort);
      // Any other part of the call that is still waiting ends too.
      abort();
    }
  }

  close(): Promise<void> {
    this.closing.abort();
    this.#closed ??= Promise.allSettled(this.#underWay).then(() => this.session.scope.close());
    return this.#closed;
  }
}
