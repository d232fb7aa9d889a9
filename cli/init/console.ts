// What a newcomer does in Google's Cloud console. The manual's first page has the same steps.

const CONSOLE = 'https://console.cloud.google.com';
const KEYS = `${CONSOLE}/apis/credentials`;
const libraryOf = (api: string) => `${CONSOLE}/apis/library/${api}.googleapis.com`;
const TAKES_TIME = 'A change can take 5 minutes to count.';

export const KEY_STEPS = [
  `Open ${CONSOLE}/projectcreate, sign in with any Google account, and create a project with any name. It needs no billing account.`,
  `Open ${libraryOf('youtube')}, check that your project is named at the top, and choose Enable.`,
  `Open ${KEYS}, and choose Create credentials, then API key. Under API restrictions pick YouTube Data API v3, and leave Application restrictions at None. Then copy the key.`,
];

export const CLIENT_STEPS = [
  `In the same project, enable ${libraryOf('youtubeanalytics')} and ${libraryOf('youtubereporting')}.`,
  `Open ${CONSOLE}/auth/overview, and choose Get started. Name the app, and choose the audience External. Then, under Audience, choose Publish app: the grants of an app in Testing end after 7 days.`,
  `Open ${CONSOLE}/auth/clients, and create a client of the type Desktop app. Download its JSON at once, since Google shows the secret only then.`,
];

const restrictedTo = (what: string) =>
  `The key works only from ${what}. Open it at ${KEYS}, and set Application restrictions to None. ${TAKES_TIME}`;
const UNKNOWN = `Google does not know this key. Copy it again, whole, with Show key at ${KEYS}. A new key can take a few minutes to work.`;
const NOT_ENABLED = `The key is good, but its project has not enabled the YouTube Data API v3. Choose Enable at ${libraryOf('youtube')}, with that project named at the top. ${TAKES_TIME}`;

/** By Google's reason for refusing a key. */
export const KEY_CURES: Record<string, string> = {
  keyInvalid: UNKNOWN,
  API_KEY_INVALID: UNKNOWN,
  keyExpired: `The key has expired or was deleted. Make another at ${KEYS}.`,
  accessNotConfigured: NOT_ENABLED,
  SERVICE_DISABLED: NOT_ENABLED,
  API_KEY_SERVICE_BLOCKED: `The key is restricted to other APIs. Open it at ${KEYS}, and add YouTube Data API v3 under API restrictions. ${TAKES_TIME}`,
  API_KEY_IP_ADDRESS_BLOCKED: restrictedTo('other IP addresses than this one'),
  API_KEY_HTTP_REFERRER_BLOCKED: restrictedTo('certain websites'),
  ipRefererBlocked: restrictedTo('certain websites or IP addresses'),
  API_KEY_ANDROID_APP_BLOCKED: restrictedTo('an Android app'),
  API_KEY_IOS_APP_BLOCKED: restrictedTo('an iOS app'),
};

/** What else people copy from the page that has the key. */
export function whyNoKey(text: string): string | undefined {
  const kind = /apps\.googleusercontent\.com|^GOCSPX-|^\{/.test(text)
    ? 'belongs to an OAuth client or a service account, and is no API key'
    : !/^[\w.-]+$/.test(text) && 'has spaces or other characters that no key has';
  return kind ? `That ${kind}. A key is under API Keys at ${KEYS}, and usually begins with AIza.` : undefined;
}
