import * as z from 'zod';
import { cleanText } from '../schema/fields.ts';

/** Who must act: p-retry now, the quota's reset, nobody (the resource is left out), or a person. */
export type Remedy = 'retry' | 'quota' | 'skip' | 'person';

export class YouTubeError extends Error {
  constructor(
    readonly remedy: Remedy,
    /** Google's reason, or one of ours for faults that have none. */
    readonly reason: string,
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** A refusal that nobody can cure now, so what it concerns is left out. */
export const skip = (reason: string, message: string) => new YouTubeError('skip', reason, message);

/** No units are left. This is a result, not a fault: the work goes on at `resumeAt`. */
export class QuotaSpent extends Error {
  constructor(readonly resumeAt: Date) {
    super(`The quota is spent until ${resumeAt.toISOString()}.`);
  }
}

export const hasRemedy = (error: unknown, ...remedies: Remedy[]): error is YouTubeError =>
  error instanceof YouTubeError && remedies.includes(error.remedy);

export const hasReason = <Reason extends string>(
  error: unknown,
  ...reasons: Reason[]
): error is YouTubeError & { reason: Reason } =>
  error instanceof YouTubeError && reasons.some((reason) => reason === error.reason);

const reasons = z.array(z.object({ reason: z.string().optional() })).catch([]);
const errorBody = z.object({
  error: z.object({ message: z.string().catch(''), status: z.string().optional(), errors: reasons, details: reasons }),
});

function readBody(body: string) {
  try {
    return errorBody.parse(JSON.parse(body)).error;
  } catch {
    return undefined;
  }
}

const CONSOLE = 'https://console.cloud.google.com/apis';
const BAD_KEY = `Google does not accept the API key. Set YOUTUBE_API_KEY to a current key from ${CONSOLE}/credentials.`;
const RESTRICTED_KEY = `The API key's restrictions block this call. Allow the YouTube Data API and this machine at ${CONSOLE}/credentials.`;
const DISABLED = `The API is not enabled for this Google Cloud project. Enable it at ${CONSOLE}/library (YouTube Data API v3, YouTube Analytics API for analytics, or YouTube Reporting API for reports).`;

export const DISABLED_API = ['accessNotConfigured', 'SERVICE_DISABLED'];

const NEEDS_A_PERSON: Record<string, string> = {
  keyInvalid: BAD_KEY,
  keyExpired: BAD_KEY,
  API_KEY_INVALID: BAD_KEY,
  ipRefererBlocked: RESTRICTED_KEY,
  API_KEY_SERVICE_BLOCKED: RESTRICTED_KEY,
  API_KEY_IP_ADDRESS_BLOCKED: RESTRICTED_KEY,
  API_KEY_HTTP_REFERRER_BLOCKED: RESTRICTED_KEY,
  API_KEY_ANDROID_APP_BLOCKED: RESTRICTED_KEY,
  API_KEY_IOS_APP_BLOCKED: RESTRICTED_KEY,
  accessNotConfigured: DISABLED,
  SERVICE_DISABLED: DISABLED,
  CONSUMER_SUSPENDED: 'Google has suspended this Cloud project. See the notice in the Google Cloud console.',
  dailyLimitExceededUnreg:
    'The call reached Google without credentials. Set YOUTUBE_API_KEY, and check that no proxy strips headers.',
  sslRequired: 'Google requires HTTPS. Unset YOUTUBE_API_URL, or give it an https:// address.',
};

const MISSING_SCOPE =
  'The grant lacks the scope for this. Run `tubewell auth login`, and name the feature with --features.';

const NO_CHANNEL =
  'The Google account has no YouTube channel. Run `tubewell auth login` again, and pick the channel or its brand account.';

/** What a refusal means, where Google's own message does not say what to do. */
const EXPLANATIONS: Record<string, string> = {
  commentsDisabled: 'Comments are turned off.',
  channelMembershipsNotEnabled: 'The channel does not offer memberships.',
  liveStreamingNotEnabled:
    'Live streaming is not enabled for the channel. Its owner can enable it at https://www.youtube.com/features.',
  insufficientLivePermissions:
    "The signed-in account may not manage this channel's live streams. Sign in as its owner.",
  insufficientPermissions: MISSING_SCOPE,
  ACCESS_TOKEN_SCOPE_INSUFFICIENT: MISSING_SCOPE,
  accountDelegationForbidden: 'The account may not act for that content owner. Check --content-owner.',
  liveChatDisabled: 'The stream has its chat turned off.',
};

const TRANSIENT = [
  'rateLimitExceeded',
  'userRateLimitExceeded',
  'userRequestsExceedRateLimit',
  'processingFailure',
  'backendError',
  'internalError',
  'SERVICE_UNAVAILABLE',
];

export function retryAfterMs(header: string | undefined): number {
  if (!header) return 0;
  const wait = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Math.max(wait || 0, 0);
}

/** The one place where a refusal is sorted by who must act. */
export function sortRefusal(status: number, body: string, retryAfter?: string): YouTubeError {
  const error = readBody(body);
  const wait = retryAfterMs(retryAfter);
  // Without Google's JSON the answer came from a proxy or a front end, and says nothing about the resource.
  if (!error && status !== 401)
    return new YouTubeError('retry', `http${status}`, `YouTube answered HTTP ${status} without an API response.`, wait);

  const given = [...(error?.errors ?? []), ...(error?.details ?? [])].flatMap(({ reason }) => reason ?? []);
  const said = cleanText(error?.message ?? '')
    .replace(/<[^>]*>|\{\d\}/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .slice(0, 300);
  if (/API key (not valid|expired)/i.test(said)) given.unshift('keyInvalid');
  const reason = cleanText(given[0] ?? error?.status ?? `http${status}`).slice(0, 100);
  const message = `YouTube answered ${status} ${reason}${said && said !== reason ? `: ${said.replace(/\.$/, '')}` : ''}.`;
  const lookUp = (table: Record<string, string>) =>
    given.map((name) => (Object.hasOwn(table, name) ? table[name] : undefined)).find(Boolean);

  const obstacle = given.find((name) => Object.hasOwn(NEEDS_A_PERSON, name));
  if (obstacle) return new YouTubeError('person', obstacle, NEEDS_A_PERSON[obstacle] ?? message);
  // A spent bucket of its own arrives as rateLimitExceeded: only the message tells it from a burst.
  const isDaily = (status === 429 || status === 403) && /per day/i.test(said);
  if (!isDaily && /per minute/i.test(said)) return new YouTubeError('retry', 'rateLimitExceeded', message, wait);
  if (isDaily || given.includes('quotaExceeded') || given.includes('dailyLimitExceeded'))
    return new YouTubeError('quota', reason, message);
  // The Analytics API refuses revenue like this, to a token that is good.
  if (status === 401 && /insufficient permission/i.test(said)) return skip('insufficientPermissions', MISSING_SCOPE);
  // This too comes to a good token, so a new one would not help.
  if (given.includes('youtubeSignupRequired')) return skip('youtubeSignupRequired', NO_CHANNEL);
  if (status === 401)
    return new YouTubeError(
      'person',
      'unauthorized',
      `${message} Check YOUTUBE_API_KEY, or sign in again with \`tubewell auth login\`.`,
    );
  if (status >= 500 || status === 429 || status === 408 || given.some((name) => TRANSIENT.includes(name))) {
    return new YouTubeError('retry', reason, message, wait);
  }
  return skip(reason, lookUp(EXPLANATIONS) ?? message);
}
