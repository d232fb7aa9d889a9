import * as z from 'zod';
import { HOUR, plus, SECOND } from '../common/time.ts';
import { SCOPES } from '../resources/scopes.ts';
import { hasReason, skip, YouTubeError } from './errors.ts';
import { explainOAuthError } from './oauth-errors.ts';

export interface OAuthEndpoints {
  authUrl: string;
  tokenUrl: string;
  revokeUrl: string;
}

export interface OAuthClient {
  clientId: string;
  clientSecret?: string | undefined;
  /** The public address at which a worker took the owner's answer. A Web client returns only there. */
  answeredAt?: string | undefined;
}

export interface AccessToken {
  value: string;
  expiresAt: number;
  scopes: string[];
  /** When the grant that gave it ends, if Google says. */
  grantEndsAt?: Date | undefined;
}

/** What a sign-in leaves: a refresh token, or from the implicit flow an hour's access token. */
export type Credential = OAuthClient & ({ refreshToken: string; scopes?: string[] } | { accessToken: AccessToken });

const TIMEOUT_MS = 20_000;

/** The library is loaded on first use, which spares every key-only command its start-up time. */
export async function oauthClient(client: OAuthClient, endpoints: OAuthEndpoints, redirectUri?: string) {
  const { OAuth2Client } = await import('google-auth-library');
  return new OAuth2Client({
    clientId: client.clientId,
    ...(client.clientSecret && { clientSecret: client.clientSecret }),
    ...(redirectUri && { redirectUri }),
    endpoints: { oauth2AuthBaseUrl: endpoints.authUrl, oauth2TokenUrl: endpoints.tokenUrl },
    transporterOptions: { timeout: TIMEOUT_MS },
  });
}

const refusal = z.object({
  response: z.object({ status: z.number().min(400).max(428), data: z.object({ error: z.string() }) }),
});

/** These pass, whatever status they come with. */
const PASSING = ['internal_failure', 'server_error', 'temporarily_unavailable'];

/** The grant cannot be used now. Only `grantDead` says that it has ended; the other is the operator's to cure. */
export const isGrantTrouble = (error: unknown): error is YouTubeError & { remedy: 'skip' } =>
  hasReason(error, 'grantDead', 'grantRefused', 'youtubeSignupRequired');

/** The library's errors hold the whole request, secrets included, so only Google's error code is taken from them. */
export function asGrantError(error: unknown): YouTubeError {
  const code = refusal.safeParse(error).data?.response.data.error;
  if (code && !PASSING.includes(code))
    return skip(code === 'invalid_grant' ? 'grantDead' : 'grantRefused', explainOAuthError(code));
  return new YouTubeError('retry', 'tokenEndpoint', "Google's token endpoint gave no token. Check the network.");
}

const limited = z.object({ refresh_token_expires_in: z.coerce.number().positive().max(1e10) });

/** When a grant ends, from the token endpoint's answer. Only some grants have an end, such as those of an app in Testing. */
export function grantEndIn(answer: unknown): Date | undefined {
  const seconds = limited.safeParse(answer).data?.refresh_token_expires_in;
  return seconds === undefined ? undefined : plus(new Date(), seconds * SECOND);
}

export async function refreshAccessToken(credential: Credential, endpoints: OAuthEndpoints): Promise<AccessToken> {
  if ('accessToken' in credential) {
    if (credential.accessToken.expiresAt > Date.now()) return credential.accessToken;
    throw skip(
      'grantRefused',
      'The token from `auth login --implicit` lasts an hour and has expired. Run `tubewell auth login` for one that lasts.',
    );
  }
  const client = await oauthClient(credential, endpoints);
  client.setCredentials({ refresh_token: credential.refreshToken });
  const { credentials } = await client.refreshAccessToken().catch((error) => Promise.reject(asGrantError(error)));
  if (!credentials.access_token) throw asGrantError(undefined);
  return {
    value: credentials.access_token,
    expiresAt: credentials.expiry_date ?? Date.now() + HOUR,
    // If nothing says what was granted, the API is left to refuse.
    scopes: credentials.scope?.split(' ') ?? credential.scopes ?? Object.values(SCOPES),
    grantEndsAt: grantEndIn(credentials),
  };
}

/** Revokes at Google. A token that Google no longer knows counts as revoked. */
export async function revoke(credential: Credential, endpoints: OAuthEndpoints): Promise<void> {
  const token = 'refreshToken' in credential ? credential.refreshToken : credential.accessToken.value;
  const client = await oauthClient(credential, endpoints);
  // The library's own revokeToken puts the token in the address, where proxies log it.
  await client.transporter
    .request({ url: endpoints.revokeUrl, method: 'POST', data: new URLSearchParams({ token }) })
    .catch((error) => {
      if (refusal.safeParse(error).data?.response.data.error !== 'invalid_token') throw asGrantError(error);
    });
}
