const CLIENTS = 'https://console.cloud.google.com/auth/clients';

export const NEW_SECRET = `Google shows a secret only once, when it is made. Open the client at ${CLIENTS}, choose Add secret, and download the JSON before you leave that page.`;

const CURES: Record<string, string> = {
  invalid_grant:
    'The refresh token has expired or was revoked. Sign in again with `tubewell auth login`, or replace YOUTUBE_REFRESH_TOKEN. ' +
    'An app in Testing loses its tokens after 7 days: publish it at https://console.cloud.google.com/auth/audience.',
  access_denied:
    'Access was declined. Try again and allow it; if the app is in Testing, first add the account as a test user.',
  admin_policy_enforced:
    "The account's Google Workspace administrator blocks these scopes. Ask them to trust this OAuth client.",
  disallowed_useragent: 'Google refuses sign-in from an embedded browser. Open the address in a full browser.',
  org_internal:
    "The OAuth client is limited to one organisation. Use one of its accounts, or make the app's audience External.",
  invalid_client: `Google does not know this client id and secret. ${NEW_SECRET}`,
  deleted_client: `The OAuth client was deleted. Restore it, or create another, at ${CLIENTS}.`,
  unauthorized_client: 'The token belongs to another OAuth client. Use the client that issued it, or sign in again.',
  redirect_uri_mismatch: `The client does not allow the loopback address. Use a Desktop client, or add the address at ${CLIENTS} and pass its --port.`,
  origin_mismatch: `The client does not list the loopback address as a JavaScript origin. Add it at ${CLIENTS} and pass its --port.`,
  invalid_request:
    'Google found the request malformed. Check that the client is a Desktop client (Web for --implicit) and has its secret.',
  invalid_scope: 'Google refused a scope. Enable the YouTube APIs for the project, or ask for fewer --features.',
  unsupported_response_type: 'The client does not allow this flow. --implicit needs a Web client.',
};

export function explainOAuthError(code: string): string {
  const name = code.replace(/[^\w.-]/g, '').slice(0, 60);
  const cure = Object.hasOwn(CURES, name) ? CURES[name] : 'Run `tubewell auth login` again.';
  return `Google refused the owner's sign-in (${name}). ${cure}`;
}
