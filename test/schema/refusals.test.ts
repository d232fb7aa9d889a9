import { expect, test } from 'vitest';
import { sortRefusal } from '../../youtube/errors.ts';
import { explainOAuthError } from '../../youtube/oauth-errors.ts';

const body = (reason, message = reason) => JSON.stringify({ error: { message, errors: [{ reason }] } });

test.each([
  [403, body('quotaExceeded'), 'quota'],
  [403, body('dailyLimitExceeded'), 'quota'],
  [429, body('rateLimitExceeded', "Limit 'calls per day' exceeded"), 'quota'],
  [429, body('rateLimitExceeded', "Limit 'calls per minute' exceeded"), 'retry'],
  [403, body('userRateLimitExceeded'), 'retry'],
  [400, body('processingFailure'), 'retry'],
  [500, body('anything'), 'retry'],
  [403, '<html>Blocked</html>', 'retry'],
  [400, body('badRequest', 'API key not valid. Please pass a valid API key.'), 'person'],
  [403, body('accessNotConfigured'), 'person'],
  [401, body('authError'), 'person'],
  [403, body('commentsDisabled'), 'skip'],
  [404, body('playlistNotFound'), 'skip'],
  [403, body('insufficientPermissions'), 'skip'],
  [403, body('constructor'), 'skip'],
])('%d %s is for %s', (status, text, remedy) => expect(sortRefusal(status, text).remedy).toBe(remedy));

test('Retry-After is kept, and markup is taken out of the message', () => {
  expect(sortRefusal(429, body('rateLimitExceeded', 'See <a href="x">quota</a>.'), '7')).toMatchObject({
    retryAfterMs: 7000,
    message: 'YouTube answered 429 rateLimitExceeded: See quota.',
  });
});

test('each documented OAuth error has a cure of its own', () => {
  const codes = [
    'invalid_grant',
    'access_denied',
    'admin_policy_enforced',
    'disallowed_useragent',
    'org_internal',
    'invalid_client',
    'deleted_client',
    'redirect_uri_mismatch',
    'origin_mismatch',
    'invalid_request',
    'unknown',
  ];
  expect(new Set(codes.map((code) => explainOAuthError(code).replace(code, ''))).size).toBe(codes.length);
  expect(explainOAuthError('invalid_grant')).toContain('7 days');
});
