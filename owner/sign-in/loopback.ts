import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { codeOf, SetupError } from '../../common/errors.ts';
import type { Scope } from '../../runtime/scope.ts';
import { LOOPBACK } from '../../servers/processes.ts';
import { explainOAuthError } from '../../youtube/oauth-errors.ts';
import { respond } from './page.ts';

const WAIT_MS = 600_000;
const ANSWER_HEADER = 'x-tubewell-answer';

const STRAY = 'This answer is not for the sign-in that is under way. Open the address that the terminal shows.';
const DECLINED = 'Access was not granted. The terminal says what to do.';
const ANSWERED = 'Google has answered. You can close this tab and go back to the terminal.';
const NO_ANSWER =
  'No answer came from the browser in 10 minutes. If Google showed an error page, docs/owners.md has the cure for its code.';

/** The implicit flow answers in the fragment, which only the page can see. It is wiped from the history at once. */
const FORWARD_FRAGMENT = `<script>
const answer = location.hash.slice(1);
history.replaceState(null, '', location.pathname);
fetch(location.pathname, { method: 'POST', headers: { '${ANSWER_HEADER}': answer } })
  .then((response) => response.text())
  .then((text) => { document.querySelector('p').textContent = text; });
</script>`;

export const newState = (): string => randomBytes(24).toString('base64url');

export interface Loopback {
  redirectUri: string;
  /** A fresh `state`, and the parameters that the browser brings back with it. */
  expect(): { state: string; answer: Promise<URLSearchParams> };
}

/** Listens for Google's redirect until the scope closes. An answer with another `state` is turned away. */
export async function listenForRedirect(scope: Scope, port?: number, listedUri?: string): Promise<Loopback> {
  const waiting = new Map<string, (answer: URLSearchParams) => void>();
  const server = createServer((request, response) => {
    const answer = new URLSearchParams(
      request.method === 'POST' ? String(request.headers[ANSWER_HEADER]) : request.url?.split('?')[1],
    );
    if (request.method === 'GET' && answer.size === 0) return respond(response, 200, 'Signing in…', FORWARD_FRAGMENT);
    const state = answer.get('state') ?? '';
    const deliver = waiting.get(state);
    if (!deliver) return respond(response, 400, STRAY);
    waiting.delete(state);
    respond(response, 200, answer.has('error') ? DECLINED : ANSWERED);
    response.on('close', () => deliver(answer));
  });
  scope.defer(() => server.close().closeAllConnections());
  const wanted = port ?? Number(URL.parse(listedUri ?? '')?.port ?? 0);
  await once(server.listen(wanted, LOOPBACK), 'listening').catch((error) => {
    throw new SetupError(`Cannot listen on port ${wanted} (${codeOf(error)}). Free it, or choose another with --port.`);
  });
  return {
    redirectUri:
      port === undefined && listedUri ? listedUri : `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    expect() {
      const state = newState();
      const answer = new Promise<URLSearchParams>((resolve, reject) => {
        setTimeout(() => reject(new SetupError(NO_ANSWER)), WAIT_MS).unref();
        waiting.set(state, (given) =>
          given.has('error') ? reject(new SetupError(explainOAuthError(given.get('error') ?? ''))) : resolve(given),
        );
      });
      return { state, answer };
    },
  };
}
