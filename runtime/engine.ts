import type { Context } from '../activities/context.ts';
import type { ContextOptions } from './context.ts';
import { outlasting } from './outage.ts';
import type { Scope } from './scope.ts';
import type { Session } from './session.ts';
import type { Temporal } from './temporal.ts';
import { temporalAddress } from './temporal-address.ts';
import type { RunningWorker } from './worker.ts';

/** Everything that it takes to run workflows: the warehouse, Temporal, and a worker in this process. */
export interface Engine {
  session: Session;
  context: Context;
  temporal: Temporal;
  worker: RunningWorker;
  uiUrl: string | undefined;
}

interface EngineOptions {
  recordsChats?: boolean;
  /** One that is open already. */
  session?: Session;
  /** The process is another program's, so V8's settings are left as they are. */
  isGuest?: boolean;
}

/**
 * Starts Temporal's server first and loads the code meanwhile, since each takes about a second. `prepare` runs as soon
 * as the warehouse is open, so that a bad key or channel is reported without waiting for the rest.
 */
export async function startEngine<Prepared>(
  scope: Scope,
  prepare: (context: Context, session: Session) => Promise<Prepared>,
  options: ContextOptions & EngineOptions = {},
): Promise<Engine & { prepared: Prepared }> {
  const starting = temporalAddress(scope);
  starting.catch(() => {});
  const [{ openSession }, { openContext }] = await Promise.all([import('./session.ts'), import('./context.ts')]);
  const loading = Promise.all([import('./temporal.ts'), import('./worker.ts')]);
  loading.catch(() => {});
  const session = options.session ?? (await openSession(scope));
  const context = await openContext(session, options);
  const prepared = await outlasting(scope, () => prepare(context, session));
  const [{ connectTemporal }, { startWorker }] = await loading;
  const server = await starting;
  const temporal = await connectTemporal(session, server, context.log);
  const taskQueues = [temporal.taskQueue, ...(options.recordsChats ? [temporal.chatQueue] : [])];
  const worker = startWorker(scope, temporal, context, taskQueues, options.isGuest);
  return { session, context, temporal, worker, uiUrl: server.uiUrl, prepared };
}
