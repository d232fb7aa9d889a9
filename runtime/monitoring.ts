import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import { METRICS } from '../warehouse/pipeline/metrics.ts';
import { readSettings } from '../warehouse/pipeline/settings.ts';
import type { Engine } from './engine.ts';
import { listen } from './listen.ts';

const CHECK_WITHIN_MS = 4000;

function registryOf({ session, context }: Engine): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  for (const { name, help, labels, read } of METRICS) {
    new Gauge({
      name: `tubewell_${name}`,
      help,
      labelNames: labels,
      registers: [registry],
      async collect() {
        const rows = await read(session.db, context.now());
        this.reset();
        for (const { count, ...named } of rows) this.set(named, Number(count));
      },
    });
  }
  return registry;
}

async function health({ session, temporal, worker }: Engine) {
  const answers = (check: Promise<unknown>) =>
    Promise.race([check.then(() => true), sleep(CHECK_WITHIN_MS, false, { ref: false })]).catch(() => false);
  const [database, server] = await Promise.all([
    answers(readSettings(session.db)),
    answers(temporal.connection.workflowService.getSystemInfo({})),
  ]);
  return { database, temporal: server, worker: worker.isRunning() };
}

/** Serves `/healthz` and `/metrics` until the scope closes, and returns their root. */
export async function serveMonitoring(engine: Engine, host: string, port: number): Promise<string> {
  const registry = registryOf(engine);
  const answer = async (path: string | undefined): Promise<[status: number, type: string, body: string]> => {
    if (path === '/metrics') return [200, registry.contentType, await registry.metrics()];
    if (path !== '/healthz') return [404, 'text/plain', 'There are /healthz and /metrics.\n'];
    const parts = await health(engine);
    return [Object.values(parts).every(Boolean) ? 200 : 503, 'application/json', JSON.stringify(parts)];
  };
  const server = createServer(async (request, response) => {
    const [status, type, body] = await answer(request.url?.split('?')[0]).catch(
      () => [503, 'text/plain', 'The database does not answer.\n'] as const,
    );
    response.writeHead(status, { 'content-type': type }).end(body);
  });
  return listen(engine.session.scope, server, host, port, '--port or --host');
}
