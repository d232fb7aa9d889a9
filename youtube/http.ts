import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Agent, type Dispatcher, EnvHttpProxyAgent } from 'undici';
import { codeOf } from '../common/errors.ts';
import { describeSkew, isRefusedSkew, skewOf, wrongClock } from './clock.ts';
import { sortRefusal, YouTubeError } from './errors.ts';

/** The largest real page, 1,000 members or 2,000 chat messages, is about 3 MB. */
export const MAX_RESPONSE_BYTES = 32 * 1024 * 1024;
const TOO_LARGE = `A response passed the limit of ${MAX_RESPONSE_BYTES / 2 ** 20} MB, which no YouTube page does. Check YOUTUBE_API_URL and any proxy.`;

const ASK_TIME_WITHIN_MS = 5000;

export interface HttpRequest {
  url: URL;
  verb?: 'GET' | 'POST' | 'PUT' | 'DELETE' | undefined;
  headers: Record<string, string>;
  body?: string | Buffer | undefined;
  signal?: AbortSignal | undefined;
}

export const isLoopback = (hostname: string): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/** A broken connection is worth a retry. The cause's own message is left out, as it may quote the request. */
export function asNetworkError(error: unknown, url: URL): unknown {
  if (error instanceof YouTubeError || (error instanceof Error && error.name === 'AbortError')) return error;
  const message = `The connection to ${url.host} failed (${codeOf(error) ?? 'no answer'}). Check the network.`;
  return new YouTubeError('retry', 'network', message);
}

async function readWhole(body: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_RESPONSE_BYTES) {
      throw new YouTubeError('person', 'responseTooLarge', TOO_LARGE);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

/** One HTTP attempt: no retries and no redirects, so nothing is sent that the ledger or the caller has not seen. */
export class Http {
  readonly #direct: Dispatcher;
  readonly #proxied: Dispatcher;

  /** How far the clock was ahead of Google's at the latest success, in milliseconds. */
  skewMs: number | undefined;

  constructor(
    readonly timeoutMs: number,
    private readonly clock = { now: () => new Date(), warn(_line: string) {} },
  ) {
    const timeouts = { headersTimeout: timeoutMs, bodyTimeout: timeoutMs };
    this.#direct = new Agent(timeouts);
    this.#proxied = new EnvHttpProxyAgent(timeouts);
  }

  async #send({ url, verb = 'GET', headers, body, signal }: HttpRequest) {
    const sentAt = this.clock.now();
    const response = await (isLoopback(url.hostname) ? this.#direct : this.#proxied).request({
      origin: url.origin,
      path: url.pathname + url.search,
      method: verb,
      // Google compresses only for a user agent that has "gzip" in it.
      headers: { ...headers, 'accept-encoding': 'gzip', 'user-agent': 'tubewell (gzip)' },
      body: body ?? null,
      signal,
    });
    return { response, skewMs: skewOf(response.headers, sentAt, this.clock.now()) };
  }

  /** The body of a successful response, as a stream. It is refused if its date shows the clock to be far out. */
  async open(request: HttpRequest): Promise<Readable> {
    try {
      const { response, skewMs } = await this.#send(request);
      const isZipped = response.headers['content-encoding'] === 'gzip';
      const content = isZipped ? pipeline(response.body, createGunzip(), () => {}) : response.body;
      if (response.statusCode >= 300) {
        const refusal = (await readWhole(content)).toString();
        throw sortRefusal(response.statusCode, refusal, response.headers['retry-after']?.toString());
      }
      this.skewMs = skewMs;
      // A write has been made by now, and must not be reported as failed.
      if (skewMs && isRefusedSkew(skewMs) && (request.verb ?? 'GET') === 'GET') {
        content.on('error', () => {}).destroy();
        throw wrongClock(skewMs);
      }
      const warning = skewMs && describeSkew(skewMs);
      if (warning) this.clock.warn(warning);
      return content;
    } catch (error) {
      throw asNetworkError(error, request.url);
    }
  }

  /** How far the clock is ahead of that server's, whatever it answers. Undefined if it does not. */
  async askSkew(url: URL): Promise<number | undefined> {
    const answer = await this.#send({ url, headers: {}, signal: AbortSignal.timeout(ASK_TIME_WITHIN_MS) }).catch(
      () => {},
    );
    await answer?.response.body.dump().catch(() => {});
    return answer?.skewMs;
  }

  async read(request: HttpRequest): Promise<Buffer> {
    const body = await this.open(request);
    // The dispatcher's timeout is between chunks, which a trickling response would outlast.
    const deadline = setTimeout(() => body.destroy(new Error('too slow')), 4 * this.timeoutMs);
    try {
      return await readWhole(body);
    } catch (error) {
      throw asNetworkError(error, request.url);
    } finally {
      clearTimeout(deadline);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#direct.destroy(), this.#proxied.destroy()]);
  }
}
