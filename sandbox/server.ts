import { hash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { ANALYTICS_METHODS } from './analytics-api.ts';
import { serveChatStream } from './chat-grpc.ts';
import { CHAT_METHODS } from './chat-methods.ts';
import { sendJson } from './faults.ts';
import { OWNER_METHODS } from './owner-methods.ts';
import { PUBLIC_METHODS } from './public-methods.ts';
import { found, Refusal } from './refusal.ts';
import { answerReporting } from './reporting-api.ts';
import { API_KEY, CLIENT, type LoggedCall, type Sandbox, SCOPE_PREFIX } from './sandbox.ts';

const METHODS = { ...PUBLIC_METHODS, ...OWNER_METHODS, ...CHAT_METHODS, ...ANALYTICS_METHODS };
const REPORTING = { cost: 0, scopes: ['yt-analytics.readonly', 'yt-analytics-monetary.readonly'] };

/** A code gives its refresh token once, to whoever has PKCE's verifier and names the same redirect. */
function redeemed({ codes }: Sandbox, form: URLSearchParams): string | undefined {
  const code = form.get('code') ?? '';
  const { refreshToken, asked } = codes.get(code) ?? {};
  const challenge = hash('sha256', form.get('code_verifier') ?? '', 'base64url');
  const isProven = challenge === asked?.get('code_challenge') && form.get('redirect_uri') === asked.get('redirect_uri');
  return isProven && codes.delete(code) ? refreshToken : undefined;
}

function answerOAuth(sandbox: Sandbox, path: string, form: URLSearchParams): [status: number, body: unknown] {
  if (path === '/revoke') {
    const token = form.get('token') ?? '';
    const grant = sandbox.grants.get(token) ?? sandbox.accessTokens.get(token);
    if (!grant || grant.isRevoked) return [400, { error: 'invalid_token' }];
    grant.isRevoked = true;
    return [200, {}];
  }
  if (sandbox.tokenError) return [400, { error: sandbox.tokenError }];
  if (form.get('client_id') !== CLIENT.id || form.get('client_secret') !== CLIENT.secret)
    return [401, { error: 'invalid_client' }];
  const refreshToken = form.has('code') ? redeemed(sandbox, form) : form.get('refresh_token');
  const grant = sandbox.grants.get(refreshToken ?? '');
  if (!grant || grant.isRevoked || sandbox.now() >= (grant.endsAt ?? Infinity))
    return [400, { error: 'invalid_grant' }];
  const more = {
    ...(form.has('code') && { refresh_token: refreshToken }),
    ...(grant.endsAt && { refresh_token_expires_in: Math.floor((grant.endsAt - sandbox.now()) / 1000) }),
  };
  const scope = grant.scopes.map((each) => SCOPE_PREFIX + each).join(' ');
  return [200, { access_token: sandbox.accessToken(grant), expires_in: 3599, token_type: 'Bearer', scope, ...more }];
}

async function answer(sandbox: Sandbox, request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  const { method: verb = 'GET', headers } = request;
  const url = new URL(request.url ?? '', `http://${headers.host}`);
  const body = verb === 'GET' ? Buffer.alloc(0) : await buffer(request);
  if (url.pathname === '/token' || url.pathname === '/revoke')
    return sendJson(response, ...answerOAuth(sandbox, url.pathname, new URLSearchParams(body.toString())));

  const path = url.pathname.replace('/youtube/v3', '').slice(1);
  const rest = path.startsWith('captions/') ? decodeURIComponent(path.slice('captions/'.length)) : '';
  const name = `${verb} ${rest ? 'captions/*' : path}`;
  const method = path.startsWith('v1/') ? undefined : found(METHODS[name], 'notFound');
  const params = url.searchParams;
  const key = headers['x-goog-api-key']?.toString() ?? params.get('key') ?? undefined;
  const grant = sandbox.admit(name, params, method ?? REPORTING, key, headers.authorization);
  const fault = await sandbox.intercept(sandbox.calls.at(-1) as LoggedCall);
  if (sandbox.latencyMs > 0) await sleep(sandbox.latencyMs);
  if (fault) return fault(response);

  const { channels, quirks, networks, reportTypeIds: typeIds } = sandbox;
  const now = sandbox.now();
  const result = method
    ? method.answer({ params, rest, body, contentType: headers['content-type'] ?? '', grant, now, channels, quirks })
    : grant && answerReporting({ verb, url, body, grant, now, typeIds, networks });
  if (result === undefined) return response.writeHead(204).end();
  if (typeof result === 'string' || Symbol.iterator in result)
    return pipeline(Readable.from(result as Iterable<string>), response);
  return sendJson(response, 200, result);
}

export interface SandboxServer {
  url: string;
  /** The variables that point Tubewell at it, with an API key. */
  env: Record<string, string>;
  close(): void;
}

/** Serves the sandbox over real HTTP and gRPC, on free loopback ports. */
export async function serveSandbox(sandbox: Sandbox): Promise<SandboxServer> {
  const server = createServer({ keepAliveTimeout: 60_000 }, (request, response) => {
    response.setHeader('date', new Date(sandbox.now()).toUTCString());
    answer(sandbox, request, response).catch((error: unknown) => {
      if (response.headersSent) return response.destroy();
      const { status, body, headers } =
        error instanceof Refusal ? error : new Refusal(500, 'sandboxError', String(error));
      return sendJson(response, status, body, headers);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const grpc = await serveChatStream(sandbox);
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url,
    env: {
      YOUTUBE_API_KEY: API_KEY,
      YOUTUBE_API_URL: url,
      YOUTUBE_REPORTING_URL: url,
      YOUTUBE_ANALYTICS_URL: url,
      YOUTUBE_GRPC_ADDRESS: grpc.address,
      GOOGLE_AUTH_URL: `${url}/auth`,
      GOOGLE_TOKEN_URL: `${url}/token`,
      GOOGLE_REVOKE_URL: `${url}/revoke`,
    },
    close() {
      server.close().closeAllConnections();
      grpc.close();
    },
  };
}

/** The variables that give Tubewell an owner's access. */
export const ownerEnv = (refreshToken: string) => ({
  YOUTUBE_CLIENT_ID: CLIENT.id,
  YOUTUBE_CLIENT_SECRET: CLIENT.secret,
  YOUTUBE_REFRESH_TOKEN: refreshToken,
});
