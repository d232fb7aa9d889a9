import { DateTime } from 'luxon';
import type { Grant, Method, Quirks } from './call.ts';
import type { Fault } from './faults.ts';
import type { Channel } from './model.ts';
import type { Network } from './network.ts';
import { Refusal } from './refusal.ts';
import { OFFERED_TYPES } from './reporting-api.ts';
import { PACIFIC } from './watching.ts';

export const API_KEY = 'sandbox-api-key';
export const CLIENT = { id: 'sandbox-client', secret: 'sandbox-client-secret' };
export const SCOPE_PREFIX = 'https://www.googleapis.com/auth/';
export const DATA_SCOPES = ['youtube.readonly', 'youtube.channel-memberships.creator'];
export const READING_SCOPES = [...DATA_SCOPES, 'yt-analytics.readonly'];

export const REVENUE_SCOPES = [...READING_SCOPES, 'yt-analytics-monetary.readonly'];

export interface LoggedCall {
  /** Such as `GET videos`. */
  name: string;
  params: URLSearchParams;
  at: number;
  /** Shared units. */
  units: number;
  isOwner: boolean;
}

/** A simulated Google: its channels, who may read them, and what that has cost. */
export class Sandbox {
  readonly quirks: Quirks = {
    uploadsDepth: 20_000,
    tokenEpoch: 0,
    pollingIntervalMs: 2000,
    streamMs: 10_000,
    isAllowListed: true,
  };
  readonly budgets = { shared: Infinity, statistics: 10_000, analytics: 100_000 };
  readonly calls: LoggedCall[] = [];
  /** Units charged, by Pacific day and bucket, such as `2026-03-31 shared`. */
  readonly charged = new Map<string, number>();
  /** By refresh token. */
  readonly grants = new Map<string, Grant>();
  /** By access token. Clearing it makes them all expire. */
  readonly accessTokens = new Map<string, Grant>();
  /** The codes that consents have given and that are not yet redeemed. */
  readonly codes = new Map<string, { refreshToken: string; asked: URLSearchParams }>();
  readonly networks: Network[] = [];
  reportTypeIds = OFFERED_TYPES;
  latencyMs = 0;
  /** An OAuth error that the token endpoint gives to everyone. */
  tokenError: string | undefined;
  /** Sees each call once it is paid for, and may delay it or answer it with a fault. */
  intercept: (call: LoggedCall) => Fault | undefined | Promise<Fault | undefined> = () => undefined;
  #issued = 0;
  #day = { name: '', from: 0, until: 0 };

  constructor(
    readonly channels: Channel[],
    readonly now: () => number = Date.now,
  ) {}

  /** Shared units charged so far. */
  get units(): number {
    return [...this.charged].reduce((sum, [key, units]) => sum + (key.endsWith('shared') ? units : 0), 0);
  }

  /** Returns a refresh token. */
  grant(channel: Channel, scopes = READING_SCOPES, more: Partial<Grant> = {}): string {
    const token = `sandbox-refresh-token-${++this.#issued}`;
    this.grants.set(token, { channel, scopes, ...more });
    return token;
  }

  /** An owner agrees to all that a link asks. Returns the address that their browser is sent to. */
  consent(link: string, channel: Channel, more: Partial<Grant> = {}): string {
    const asked = new URL(link).searchParams;
    const scope = asked.get('scope') ?? '';
    const refreshToken = this.grant(channel, scope.replaceAll(SCOPE_PREFIX, '').split(' '), more);
    const code = `4/0A${channel.random.id(69)}`;
    this.codes.set(code, { refreshToken, asked });
    return `${asked.get('redirect_uri')}?${new URLSearchParams({ state: asked.get('state') ?? '', code, scope })}`;
  }

  accessToken(grant: Grant): string {
    const token = `sandbox-access-token-${++this.#issued}`;
    this.accessTokens.set(token, grant);
    return token;
  }

  /** Checks a call's credentials and scope, charges it and logs it. A call that fails later has still been charged. */
  admit(
    name: string,
    params: URLSearchParams,
    method: Omit<Method, 'answer'>,
    key: string | undefined,
    authorization: string | undefined,
  ): Grant | undefined {
    const grant = this.accessTokens.get(authorization?.replace(/^Bearer /, '') ?? '');
    const call = { name, params, at: this.now(), units: 0, isOwner: grant !== undefined };
    this.calls.push(call);
    if (authorization && (!grant || grant.isRevoked))
      throw new Refusal(401, 'authError', 'Request had invalid authentication credentials.');
    if (!grant && !key) throw new Refusal(403, 'forbidden', 'The method does not allow unregistered callers.');
    if (!grant && key !== API_KEY)
      throw new Refusal(400, 'badRequest', 'API key not valid. Please pass a valid API key.');
    this.#charge(method);
    if (!method.bucket) call.units = method.cost;
    if (!grant && !method.isPublic) throw new Refusal(401, 'required', 'API keys are not supported by this API.');
    if (grant && !method.scopes.some((scope) => grant.scopes.includes(scope)))
      throw new Refusal(403, 'insufficientPermissions');
    return grant;
  }

  #charge({ cost, bucket }: Omit<Method, 'answer'>): void {
    const now = this.now();
    if (now < this.#day.from || now >= this.#day.until) {
      const start = DateTime.fromMillis(now, { zone: PACIFIC }).startOf('day');
      this.#day = { name: start.toISODate() ?? '', from: start.toMillis(), until: start.plus({ days: 1 }).toMillis() };
    }
    const key = `${this.#day.name} ${bucket ?? 'shared'}`;
    const units = (this.charged.get(key) ?? 0) + cost;
    if (cost > 0 && units > this.budgets[bucket ?? 'shared']) {
      throw bucket
        ? new Refusal(429, 'rateLimitExceeded', `Quota exceeded for the limit '${bucket} calls per day'.`)
        : new Refusal(403, 'quotaExceeded', 'The request is over your <a href="/quota">quota</a>.');
    }
    if (cost > 0) this.charged.set(key, units);
  }
}
