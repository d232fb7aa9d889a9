import type { ServerResponse } from 'node:http';
import { Refusal } from './refusal.ts';

/** Takes the place of an answer. */
export type Fault = (response: ServerResponse) => void;

export function sendJson(response: ServerResponse, status: number, body: unknown, headers = {}): void {
  const bytes = Buffer.from(JSON.stringify(body));
  response
    .writeHead(status, {
      'content-type': 'application/json; charset=UTF-8',
      'content-length': bytes.length,
      ...headers,
    })
    .end(bytes);
}

export const refuse =
  (...given: ConstructorParameters<typeof Refusal>): Fault =>
  (response) => {
    const { status, body, headers } = new Refusal(...given);
    sendJson(response, status, body, headers);
  };

/** A well-formed answer with nothing in it. No retry can tell it from the truth. */
export const EMPTY_LIST: Fault = (response) => sendJson(response, 200, { kind: 'youtube#listResponse', items: [] });

const page =
  (status: number): Fault =>
  (response) =>
    response.writeHead(status, { 'content-type': 'text/html' }).end('<html><h1>Please wait</h1></html>');

/** Faults that pass, so that trying again is right. */
export const PASSING_FAULTS = {
  hang: () => {},
  reset: (response) => response.socket?.resetAndDestroy(),
  truncate: (response) =>
    response
      .writeHead(200, { 'content-length': 5000 })
      .write('{"kind":"youtube#listResponse","items":[{"id":', () => response.destroy()),
  halfJson: (response) => response.writeHead(200).end('{"items":[{"id":"a"'),
  emptyObject: (response) => sendJson(response, 200, {}),
  badGzip: (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end('not zipped'),
  portalPage: page(200),
  gatewayPage: page(502),
  backendError: refuse(500, 'backendError'),
  unavailable: refuse(503, 'backendError', 'The service is currently unavailable.'),
  unavailableAs403: refuse(403, 'SERVICE_UNAVAILABLE'),
  processingFailure: refuse(400, 'processingFailure'),
  rateLimit: refuse(429, 'rateLimitExceeded', 'Too many requests.', { 'retry-after': '1' }),
  userRateLimit: refuse(403, 'userRateLimitExceeded'),
} satisfies Record<string, Fault>;
