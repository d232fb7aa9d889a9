import { describe, expect, test } from 'vitest';
import { parseClientFile } from '../../inputs/client-file.ts';
import { parseRange } from '../../inputs/dates.ts';
import { nextRunAt, parseCadence } from '../../runtime/cadence.ts';
import { parseConfig } from '../../runtime/config.ts';

describe('schedules', () => {
  test('cron follows its time zone across daylight saving', () => {
    const schedule = parseCadence({ cron: '30 4 * * *', timeZone: 'europe/berlin' });
    expect(schedule.time_zone).toBe('Europe/Berlin');
    expect(nextRunAt(schedule, new Date('2026-03-28T12:00Z'))).toEqual(new Date('2026-03-29T02:30Z'));
  });

  test.each(['1h30m', '1H30M', '90 minutes', '1.5h', '1 hour 30 min'])('%s is an hour and a half', (every) =>
    expect(parseCadence({ every, timeZone: 'UTC' }).every_seconds).toBe(5400),
  );

  test.each([
    [{ every: '6' }, 'with its unit'],
    [{ every: '1M' }, 'minutes or months'],
    [{ every: '1d2M' }, 'minutes or months'],
    [{ every: '1h30x' }, 'The units are'],
    [{ every: '2 fortnights 1s' }, 'The units are'],
    [{}, 'either --every'],
    [{ cron: '* * *' }, 'has 3 fields'],
    [{ cron: '61 * * * *' }, 'cannot be read'],
    [{ cron: '0 0 1 * MON' }, 'limits both'],
    [{ cron: '0 0 L * *' }, 'Temporal does not know'],
    [{ every: '1h', timeZone: 'Mars/Base' }, 'not a time zone'],
  ])('%j is refused', (options, message) =>
    expect(() => parseCadence({ timeZone: 'UTC', ...options })).toThrow(message),
  );
});

test("a range is in the warehouse's time zone, and includes its last day", () => {
  expect(parseRange({ since: '2026-01-01', until: '2026-01-01' }, 'Asia/Tokyo')).toEqual({
    since: '2025-12-31T15:00:00.000Z',
    until: '2026-01-01T15:00:00.000Z',
  });
  expect(() => parseRange({ since: '2026-02-30' }, 'UTC')).toThrow('--since needs a date');
  expect(() => parseRange({ since: '2026-02-02', until: '2026-01-01' }, 'UTC')).toThrow('must come before');
});

test.each([
  '2026-3-31',
  '2026/03/31',
  '31 Mar 2026',
  'March 31st, 2026',
  '31.03.2026',
  '3/31/2026',
  '20260331',
  '2026年3月31日',
])('%s can mean only one day', (day) =>
  expect(parseRange({ since: day, until: day }, 'Europe/Berlin')).toEqual({
    since: '2026-03-30T22:00:00.000Z',
    until: '2026-03-31T22:00:00.000Z',
  }),
);

test.each(['2026-03-31 9:00', '2026-03-31T09:00', '31 Mar 2026 9:00 AM', '2026/3/31 07:00Z', '2026-03-31T09'])(
  '%s is a moment',
  (until) => expect(parseRange({ until }, 'Europe/Berlin')).toEqual({ until: '2026-03-31T07:00:00.000Z' }),
);

test.each([
  ['03/04/2026', 'could be swapped'],
  ['31/03/26', 'needs a date'],
  ['45000', 'needs a date'],
  ['2026-03', 'needs a date'],
  ['2026-03-31 25:00', 'needs a date'],
])('%s is not guessed at', (since, message) => expect(() => parseRange({ since }, 'UTC')).toThrow(message));

test.each([
  ['YOUTUBE_API_KEY', 'hush hush'],
  ['DATABASE_URL', 'mysql://user:hush@host/db'],
  ['YOUTUBE_DAILY_QUOTA', 'hush'],
  ['TUBEWELL_SECRET_KEY', 'hush'],
  ['YOUTUBE_REFRESH_TOKEN', 'hush'],
])('a wrong %s is named, and its value is not', (name, value) => {
  expect(() => parseConfig({ [name]: value })).toThrow(new RegExp(`^${name} (?!.*hush)`));
});

test('an empty variable is one that is not set', () =>
  expect(parseConfig({ DATABASE_URL: '', YOUTUBE_API_URL: ' ' }).YOUTUBE_API_URL).toBe(
    'https://youtube.googleapis.com',
  ));

test("a client's JSON is read, and a wrong one is explained without being quoted", () => {
  expect(
    parseClientFile('{"web":{"client_id":"i","redirect_uris":["https://a.example","http://localhost:8123/cb"]}}', 'f'),
  ).toMatchObject({ clientId: 'i', redirectUri: 'http://localhost:8123/cb' });
  expect(() => parseClientFile('{"type":"service_account"}', 'f')).toThrow("service account's key");
  expect(() => parseClientFile('{"installed":{"client_secret":hush', 'f')).toThrow(
    /^f is not an OAuth client(?!.*hush)/,
  );
});
