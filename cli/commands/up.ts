import { once } from 'node:events';
import { checkCredentialsForSync } from '../../activities/channels/admit.ts';
import { borrowedGrant } from '../../activities/channels/borrowed-grant.ts';
import type { Context } from '../../activities/context.ts';
import { messageOf } from '../../common/errors.ts';
import { serveRedirects } from '../../owner/invitations/route.ts';
import { keepAlerting } from '../../runtime/alerts/index.ts';
import { ALL_CHANNELS, registeredChannels } from '../../runtime/choose-channels.ts';
import { serviceLog } from '../../runtime/context.ts';
import { type Engine, startEngine } from '../../runtime/engine.ts';
import { serveMonitoring } from '../../runtime/monitoring.ts';
import { outlasting } from '../../runtime/outage.ts';
import { keepPolling } from '../../runtime/polls.ts';
import { reconcile } from '../../runtime/reconciler.ts';
import type { Scope } from '../../runtime/scope.ts';
import { analystAccess } from '../../warehouse/credentials/analyst.ts';
import { overBudget } from '../cost-lines.ts';
import type { Handler } from '../run.ts';
import { asJson, write } from '../terminal.ts';

interface ServiceOptions {
  port?: number;
  host: string;
  signInPort?: number;
  signInHost: string;
}

async function serve(
  scope: Scope,
  { host, port = 0, signInPort, signInHost }: ServiceOptions,
  announce?: (engine: Engine, monitoringUrl: string) => Promise<void>,
): Promise<undefined> {
  const log = serviceLog(scope);
  scope.warn = (line) => log.warn(line);
  const stopped = once(scope.signal, 'abort');
  // Not fatal: an owner may sign in later, and analysts need the database meanwhile.
  const prepare = (context: Context) =>
    checkCredentialsForSync(context)
      .then(async (warning) => {
        const tracked = await registeredChannels(context.warehouse.db, ALL_CHANNELS);
        return (
          warning ??
          borrowedGrant(
            context,
            tracked.map(({ channel_id }) => channel_id),
          )
        );
      })
      .catch(messageOf);
  const engine = await startEngine(scope, prepare, { log, recordsChats: true });
  await engine.worker.started;
  if (engine.prepared) log.warn(engine.prepared);
  const tooCostly = await outlasting(scope, () => overBudget(engine.session.db));
  if (tooCostly) log.warn(tooCostly);
  const monitoringUrl = await serveMonitoring(engine, host, port);
  const signInUrl = signInPort === undefined ? undefined : await serveRedirects(engine, signInHost, signInPort);
  reconcile(engine);
  keepPolling(engine);
  keepAlerting(engine);
  await announce?.(engine, monitoringUrl);
  log.info({ taskQueue: engine.temporal.taskQueue, monitoringUrl, signInUrl }, 'The worker is running');
  await Promise.race([stopped, engine.worker.ended]);
  log.info('Stopping');
}

export const worker: Handler<ServiceOptions> = (scope, options) => serve(scope, options);

export const up: Handler<ServiceOptions> = (scope, options) =>
  serve(scope, options, async ({ session, uiUrl }, monitoringUrl) => {
    const access = await analystAccess(session, session.vault);
    const url = 'url' in access ? new URL(access.url) : undefined;
    // A service manager keeps stdout in its log, where a password must not go.
    const hidesPassword = url && !process.stdout.isTTY;
    if (hidesPassword) {
      url.password = '';
      url.searchParams.delete('password');
    }
    const value = {
      temporal_ui: uiUrl ?? null,
      database: url?.href ?? null,
      health: `${monitoringUrl}/healthz`,
      metrics: `${monitoringUrl}/metrics`,
    };
    const lines = [
      'Tubewell is up. Ctrl-C stops it.',
      `  Temporal UI  ${uiUrl ?? `that of the server at ${scope.config.TEMPORAL_ADDRESS}`}`,
      `  Postgres     ${url?.href ?? 'see `tubewell analyst`'}${hidesPassword ? '  (`tubewell analyst` adds the password)' : ''}`,
      `  Metrics      ${value.metrics}`,
    ];
    await write(`${options.json ? asJson(value) : lines.join('\n')}\n`);
  });
