import { Semaphore } from 'async-mutex';
import { type Logger, pino } from 'pino';
import { Owners } from '../activities/channels/owners.ts';
import { type Context, MOST_UNCOMMITTED_PAGES } from '../activities/context.ts';
import { PACING, RETRIES } from '../common/policies.ts';
import { pacerOf } from '../warehouse/pipeline/request-windows.ts';
import { setDailyQuota } from '../warehouse/pipeline/settings.ts';
import type { Google } from '../youtube/client.ts';
import { Http } from '../youtube/http.ts';
import type { OAuthEndpoints } from '../youtube/oauth.ts';
import { type PacedApi, RATES, type Rate } from '../youtube/pace.ts';
import type { Config } from './config.ts';
import type { Scope } from './scope.ts';
import type { Session } from './session.ts';

export const oauthEndpoints = (config: Config): OAuthEndpoints => ({
  authUrl: config.GOOGLE_AUTH_URL,
  tokenUrl: config.GOOGLE_TOKEN_URL,
  revokeUrl: config.GOOGLE_REVOKE_URL,
});

/** JSON lines on stderr, for a process that keeps running. */
export const serviceLog = ({ config }: Scope): Logger =>
  pino(
    {
      level: config.TUBEWELL_LOG_LEVEL ?? 'info',
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    process.stderr,
  );

/** Plain lines, and only errors: a command's summary has the rest. */
export const commandLog = ({ config, say }: Scope): Logger =>
  pino(
    { level: config.TUBEWELL_LOG_LEVEL ?? 'error' },
    { write: (line) => say((JSON.parse(line) as { msg: string }).msg) },
  );

export interface ContextOptions {
  log?: Logger;
  now?: () => Date;
  retryPauseMs?: number;
  /** For a command that spends no unit, and so must leave the workers' budget as it is. */
  spendsNothing?: boolean;
  /** For a simulation whose minutes are not real ones. */
  rate?: Partial<Rate>;
}

/** What a command needs in order to call YouTube. The budget that it was started with holds from here on. */
export async function openContext(session: Session, options: ContextOptions = {}): Promise<Context> {
  const { scope, config, db, vault } = session;
  const { log = commandLog(scope), now = () => new Date(), retryPauseMs = RETRIES.googleCall.minTimeout } = options;
  if (!options.spendsNothing) await setDailyQuota(db, config.YOUTUBE_DAILY_QUOTA);
  const http = new Http(config.TUBEWELL_HTTP_TIMEOUT_SECONDS * 1000, { now, warn: scope.sayWaiting });
  scope.defer(() => http.close());
  const google: Google = {
    http,
    retryPauseMs,
    apiKey: config.YOUTUBE_API_KEY,
    apiUrl: config.YOUTUBE_API_URL,
    reportingUrl: config.YOUTUBE_REPORTING_URL,
    analyticsUrl: config.YOUTUBE_ANALYTICS_URL,
    grpcAddress: config.YOUTUBE_GRPC_ADDRESS,
  };
  const { YOUTUBE_CLIENT_ID: clientId, YOUTUBE_CLIENT_SECRET: clientSecret } = config;
  const refreshToken = config.YOUTUBE_REFRESH_TOKEN;
  const fromEnvironment = clientId && refreshToken ? { clientId, clientSecret, refreshToken } : undefined;
  const pacerFor = (api: PacedApi) => pacerOf(db, api, { ...RATES[api], ...options.rate });
  return {
    warehouse: session,
    google,
    now,
    log,
    sayAway: scope.sayAway,
    sayWaiting: scope.sayWaiting,
    pacers: { reporting: pacerFor('reporting'), analytics: pacerFor('analytics') },
    owners: new Owners({ db, vault, google, endpoints: oauthEndpoints(config), fromEnvironment, now }),
    uncommitted: new Semaphore(MOST_UNCOMMITTED_PAGES),
    downloads: new Semaphore(2),
    pacing: PACING,
  };
}
