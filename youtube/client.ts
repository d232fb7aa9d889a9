import { allows } from '../resources/scopes.ts';
import { type Page, pageSchema } from '../schema/page.ts';
import { asciiJson } from './ascii-json.ts';
import { hasRemedy, skip, YouTubeError } from './errors.ts';
import type { Http } from './http.ts';
import { type MethodName, methodOf } from './methods.ts';
import { isGrantTrouble } from './oauth.ts';
import type { Owner } from './owner.ts';
import { readJson, withRetries } from './retry.ts';

/** How to reach Google. One serves a whole process. */
export interface Google {
  http: Http;
  apiUrl: string;
  reportingUrl: string;
  analyticsUrl: string;
  grpcAddress: string;
  apiKey: string | undefined;
  /** The pause before the first retry. */
  retryPauseMs: number;
}

export interface Payer {
  /** Pays for one attempt, or throws QuotaSpent. */
  reserve(method: MethodName): Promise<void>;
  /** Notes that Google itself refused for quota, and throws QuotaSpent. */
  refused(method: MethodName): Promise<never>;
}

export type Params = Record<string, string | number | boolean | undefined>;

export interface CallOptions {
  /** Use the owner's token even where the key would do. */
  asOwner?: boolean;
  /** Use the key, if there is one, even where the owner's token would show more. */
  asPublic?: boolean;
  pathSuffix?: string;
  body?: { type: string; content: string | Buffer };
  /** How the answer becomes text, if not as plain UTF-8. */
  decode?: (body: Buffer) => string;
  /** Retries are left to the caller. */
  once?: boolean;
}

/** A page, and whether it was read with the channel's own grant. Only such a page can show that something private is gone. */
export type ViewedPage = Page & { isOwnView: boolean };

/** The Data API and the Analytics API. Every attempt is paid for before it is sent. */
export class YouTube {
  constructor(
    readonly google: Google,
    readonly payer: Payer,
    /** Asked only when a call needs a token. */
    readonly findOwner: (method: MethodName) => Promise<Owner>,
    readonly signal?: AbortSignal,
    /** The channel's own grant, if it has one that works. */
    private readonly ownGrant?: () => Promise<Owner | undefined>,
  ) {}

  async list(method: MethodName, params: Params, options?: CallOptions): Promise<ViewedPage> {
    const own = await this.#ownFor(method);
    const read = (text: string, owner?: Owner) => ({
      ...readJson(pageSchema, text),
      isOwnView: !!own && owner === own,
    });
    return this.call(method, params, read, { ...options, decode: asciiJson });
  }

  /** Whether the method will show what is private to the channel. */
  seesPrivate = async (method: MethodName): Promise<boolean> => (await this.#ownFor(method)) !== undefined;

  async #ownFor(method: MethodName): Promise<Owner | undefined> {
    const { showsOwnerMore, feature, onBehalfOf } = methodOf(method);
    const own = showsOwnerMore && (await this.ownGrant?.());
    if (!own || (own.contentOwner && !onBehalfOf)) return undefined;
    return allows(await own.scopes().catch(() => []), feature) ? own : undefined;
  }

  call<Result>(
    method: MethodName,
    params: Params,
    read: (text: string, owner?: Owner) => Result,
    options: CallOptions = {},
  ): Promise<Result> {
    const attempt = () =>
      this.paidAttempt(method, options, async (headers, owner) => {
        const url = this.#url(method, { ...params, ...partnerParams(method, owner) }, options.pathSuffix);
        if (options.body) headers['content-type'] = options.body.type;
        const request = { url, verb: methodOf(method).verb, headers, body: options.body?.content, signal: this.signal };
        return read((options.decode ?? String)(await this.google.http.read(request)), owner);
      });
    return options.once ? attempt() : withRetries(attempt, this.google.retryPauseMs, this.signal);
  }

  /** Authorises, pays and sends. A token that Google turns down is renewed once. */
  async paidAttempt<Result>(
    method: MethodName,
    { asOwner, asPublic }: CallOptions,
    send: (headers: Record<string, string>, owner?: Owner) => Promise<Result>,
  ): Promise<Result> {
    const { apiKey } = this.google;
    const { isPublic, feature } = methodOf(method);
    const pay = async (headers: Record<string, string>, owner?: Owner) => {
      await this.payer.reserve(method);
      return send(headers, owner).catch((error) =>
        hasRemedy(error, 'quota') ? this.payer.refused(method) : Promise.reject(error),
      );
    };
    if (apiKey && isPublic && !asOwner) {
      const withKey = () => pay({ 'x-goog-api-key': apiKey });
      const own = asPublic ? undefined : await this.#ownFor(method);
      if (!own) return withKey();
      return own
        .authorised((headers) => pay(headers, own))
        .catch((error) => (isGrantTrouble(error) ? withKey() : Promise.reject(error)));
    }
    try {
      const owner = await this.findOwner(method);
      if (!allows(await owner.scopes(), feature)) {
        const orKey = isPublic ? ', or set YOUTUBE_API_KEY' : '';
        const cure = `Run \`tubewell auth login --features ${feature}\`${orKey}.`;
        throw skip('scopeNotGranted', `The grant does not cover this. ${cure}`);
      }
      return await owner.authorised((headers) => pay(headers, owner));
    } catch (error) {
      // With no key, a grant that does not work leaves nothing that can be read.
      throw !apiKey && isPublic && isGrantTrouble(error)
        ? new YouTubeError('person', error.reason, error.message)
        : error;
    }
  }

  #url(method: MethodName, params: Params, suffix?: string): URL {
    const root = method === 'reports.query' ? this.google.analyticsUrl : this.google.apiUrl;
    const url = new URL(root + methodOf(method).path + (suffix ? `/${encodeURIComponent(suffix)}` : ''));
    for (const [name, value] of Object.entries(params))
      if (value !== undefined) url.searchParams.set(name, String(value));
    return url;
  }
}

function partnerParams(method: MethodName, owner: Owner | undefined): Params {
  const { onBehalfOf } = methodOf(method);
  if (!onBehalfOf || !owner?.contentOwner) return {};
  return {
    onBehalfOfContentOwner: owner.contentOwner,
    onBehalfOfContentOwnerChannel: onBehalfOf === 'channel' ? owner.channelId : undefined,
  };
}
