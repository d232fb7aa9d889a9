import { Agent, type Dispatcher, EnvHttpProxyAgent } from 'undici';
import { codeOf, SetupError } from '../../common/errors.ts';
import { ALERTS } from '../../common/policies.ts';
import { HOUR } from '../../common/time.ts';
import type { Vault } from '../../warehouse/credentials/vault.ts';
import { addressOf, type Webhook } from '../../warehouse/pipeline/webhooks.ts';
import { retryAfterMs } from '../../youtube/errors.ts';
import { isLoopback } from '../../youtube/http.ts';
import { bodyOf, FORMATS, type Message } from './formats.ts';

const TOO_LARGE = 413;
/** A receiver that finds a body too large gets this many of its rows. */
const FEWER_ROWS = 20;

/** Why a message was not taken. It never quotes the address or the answer, since either may hold the secret. */
export interface Undelivered {
  error: string;
  retryAfterMs: number;
  status?: number;
}

export function parseAddress(text: string): URL {
  const given = text.trim().replace(/^["'<](.*)["'>]$/, '$1');
  const url = /\s/.test(given) ? null : URL.parse(given);
  if (!url || !['http:', 'https:'].includes(url.protocol))
    throw new SetupError("That is not a webhook's address. Paste all of it, from https:// on, in quotes.");
  if (url.protocol === 'http:' && !isLoopback(url.hostname))
    throw new SetupError('The address is a secret, so it must begin with https:// unless it is on this machine.');
  return url;
}

function explainStatus(status: number): string {
  if (status < 400) return 'The address has moved, and redirects are not followed.';
  if ([401, 403, 404, 410].includes(status)) return 'The webhook may have been deleted.';
  return status === 400 ? 'It may need another --format.' : '';
}

function authorisationOf({ username, password }: URL): Record<string, string> {
  const pair = Buffer.from(decodeURIComponent(`${username}:${password}`));
  return username || password ? { authorization: `Basic ${pair.toString('base64')}` } : {};
}

async function call(url: URL, body?: object): Promise<Undelivered | undefined> {
  const dispatcher: Dispatcher = isLoopback(url.hostname) ? new Agent() : new EnvHttpProxyAgent();
  const deadline = setTimeout(() => dispatcher.destroy(new Error('too slow')), ALERTS.answerWithin);
  try {
    const {
      statusCode: status,
      headers,
      body: answer,
    } = await dispatcher.request({
      origin: url.origin,
      path: url.pathname + url.search,
      method: body ? 'POST' : 'GET',
      headers: {
        'user-agent': 'tubewell',
        ...authorisationOf(url),
        ...(body && { 'content-type': 'application/json' }),
      },
      body: body ? JSON.stringify(body) : null,
    });
    answer.on('error', () => {});
    if (status < 300) return undefined;
    const wait = Math.min(retryAfterMs(headers['retry-after']?.toString()), HOUR);
    return { status, error: `It answered HTTP ${status}. ${explainStatus(status)}`.trim(), retryAfterMs: wait };
  } catch (error) {
    return { error: `The connection failed (${codeOf(error) ?? 'no answer in time'}).`, retryAfterMs: 0 };
  } finally {
    clearTimeout(deadline);
    dispatcher.destroy().catch(() => {});
  }
}

/** Posts a message, or calls a heartbeat. Undefined if it was taken. */
export async function send(vault: Vault, webhook: Webhook, message?: Message): Promise<Undelivered | undefined> {
  const address = addressOf(vault, webhook);
  if (!address)
    return {
      error:
        'Its address was sealed under another key. Set TUBEWELL_SECRET_KEY to that key, or remove it and add it again.',
      retryAfterMs: 0,
    };
  const url = new URL(address);
  const { format } = webhook;
  if (format === 'heartbeat' || !message) return call(url);
  for (const [name, value] of Object.entries(FORMATS[format].query ?? {})) url.searchParams.set(name, value);
  const failure = await call(url, bodyOf(message, format));
  if (failure?.status !== TOO_LARGE || format !== 'json') return failure;
  return call(url, { ...bodyOf(message, format), problems: message.problems.slice(0, FEWER_ROWS) });
}
