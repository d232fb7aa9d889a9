import { CodeChallengeMethod } from 'google-auth-library';
import { SetupError } from '../../common/errors.ts';
import {
  asGrantError,
  type Credential,
  grantEndIn,
  type OAuthClient,
  type OAuthEndpoints,
  oauthClient,
} from '../../youtube/oauth.ts';
import type { Loopback } from './loopback.ts';

export interface ConsentRequest {
  client: OAuthClient;
  endpoints: OAuthEndpoints;
  loopback: Loopback;
  scopes: string[];
  /** Brings the user to Google's page. */
  show(url: string): void;
}

/** `scopes` are those that were granted: the user can untick any. */
export interface Consent {
  credential: Credential;
  scopes: string[];
  endsAt?: Date | undefined;
}

/** All that is needed to redeem the code which Google's page gives. The verifier is PKCE's secret. */
export interface Asking {
  client: OAuthClient;
  redirectUri: string;
  scopes: string[];
  codeVerifier: string;
}

/** Begins the authorisation-code flow with PKCE, and gives the address of Google's page. */
export async function beginAsking(request: Omit<Asking, 'codeVerifier'>, endpoints: OAuthEndpoints, state: string) {
  const { redirectUri, scopes } = request;
  const client = { clientId: request.client.clientId, clientSecret: request.client.clientSecret };
  const oauth = await oauthClient(client, endpoints, redirectUri);
  const { codeVerifier, codeChallenge = '' } = await oauth.generateCodeVerifierAsync();
  const link = oauth.generateAuthUrl({
    state,
    scope: scopes,
    include_granted_scopes: true,
    code_challenge: codeChallenge,
    code_challenge_method: CodeChallengeMethod.S256,
    // Without both, a second sign-in brings no refresh token.
    access_type: 'offline',
    prompt: 'select_account consent',
  });
  return { link, asking: { client, redirectUri, scopes, codeVerifier } satisfies Asking };
}

/** Exchanges the code for a refresh token. A code works once. */
export async function redeem(
  { client, redirectUri, scopes, codeVerifier }: Asking,
  endpoints: OAuthEndpoints,
  code: string,
): Promise<Consent> {
  const oauth = await oauthClient(client, endpoints, redirectUri);
  const { tokens } = await oauth.getToken({ code, codeVerifier }).catch((error) => Promise.reject(asGrantError(error)));
  if (!tokens.refresh_token)
    throw new SetupError(
      "Google gave no refresh token. Remove the app's access at https://myaccount.google.com/connections, and sign in again.",
    );
  const granted = tokens.scope?.split(' ') ?? scopes;
  const credential = { ...client, refreshToken: tokens.refresh_token, scopes: granted };
  return { credential, scopes: granted, endsAt: grantEndIn(tokens) };
}

/** The whole flow, for a browser on this machine. */
export async function askWithCode({ client, endpoints, loopback, scopes, show }: ConsentRequest): Promise<Consent> {
  const { state, answer } = loopback.expect();
  const { link, asking } = await beginAsking({ client, scopes, redirectUri: loopback.redirectUri }, endpoints, state);
  show(link);
  return redeem(asking, endpoints, (await answer).get('code') ?? '');
}

/** The implicit flow, which needs no secret and leaves an hour's access token. */
export async function askImplicitly({ client, endpoints, loopback, scopes, show }: ConsentRequest): Promise<Consent> {
  const { clientId } = client;
  const oauth = await oauthClient({ clientId }, endpoints, loopback.redirectUri);
  const { state, answer } = loopback.expect();
  show(oauth.generateAuthUrl({ state, scope: scopes, include_granted_scopes: true, response_type: 'token' }));
  const given = await answer;
  const value = given.get('access_token');
  if (!value) throw new SetupError('The browser brought back no token. Run `tubewell auth login` again.');
  const granted = given.get('scope')?.split(' ') ?? scopes;
  const expiresAt = Date.now() + (Number(given.get('expires_in')) || 3600) * 1000;
  return { credential: { clientId, accessToken: { value, expiresAt, scopes: granted } }, scopes: granted };
}
