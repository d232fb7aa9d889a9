import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../common/time.ts';
import { PASSING_FAULTS, refuse, sendJson } from '../../sandbox/faults.ts';
import { publishReports } from '../../sandbox/reports.ts';
import { holdingsOf } from '../../warehouse/reporting/status.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

async function reportingWorld(options) {
  const world = await openWorld({ channels: [{ videos: 3, threads: 10 }], owner: true, ...options });
  const { channel } = world;
  const publish = (id, lines, { day = '2026-06-01', ageMs = HOUR, typeId = 'channel_basic_a3' } = {}) =>
    channel.reports.push({ id, typeId, day, createdAt: world.now() - ageMs, csv: () => [`${lines.join('\n')}\n`] });
  return Object.assign(world, {
    publish,
    syncReports: () => world.sync({ only: ['reports'] }),
    downloads: () =>
      world.sandbox.calls.filter(({ name }) => name.includes('media')).map(({ name }) => name.split('/').at(-1)),
    days: () =>
      world.column("select date || ' ' || sum(views) from analytics.channel_basic group by date order by date"),
  });
}

test('the first sync makes the default jobs, reuses one that is there, and spends no units on them', async () => {
  const world = await reportingWorld();
  world.channel.jobs.push({ id: 'theirs', typeId: 'channel_basic_a3', createdAt: world.now() });
  await world.syncReports();
  expect((await world.syncReports()).charged).toBe(0);
  expect(world.channel.jobs.map(({ typeId }) => typeId).sort()).toEqual([
    'channel_basic_a3',
    'channel_demographics_a1',
    'channel_device_os_a3',
    'channel_reach_basic_a1',
    'channel_traffic_source_a3',
  ]);
  expect(world.callsTo('POST v1/jobs')).toHaveLength(4);
  const { first_reports_at } = (await holdingsOf(world.db, [world.channel.id])).get(world.channel.id);
  expect(Math.round((first_reports_at - world.now()) / HOUR)).toBe(48);
});

test('a type that is opted in to gets its table, and a month of reports is each downloaded once', async () => {
  const world = await reportingWorld();
  await world.register();
  await world.rows("update pipeline.channels set report_types = '{playlist_basic}'");
  await world.syncReports();
  world.pass(3 * DAY);
  publishReports(world.channel, world.now());
  await world.syncReports();
  await world.syncReports();
  expect(world.downloads().sort()).toEqual(world.channel.reports.map(({ id }) => id).sort());
  expect(await world.count('analytics.playlist_basic')).toBe(
    world.channel.reports.flatMap((report) => [...report.csv()].slice(1)).length,
  );
});

test('columns may come in any order, be missing, new or empty', async () => {
  const world = await reportingWorld();
  world.publish('a', [
    '\uFEFFviews,date,country_code,video_id,new_metric,New Label\r',
    '3,20260601,NA,,1.5,"a, ""b"""\r',
    '4,20260601,,-v,,\r',
    '',
  ]);
  await world.syncReports();
  expect(
    await world.rows(
      'select date, views, country_code, video_id, new_metric, new_label, likes from analytics.channel_basic order by views',
    ),
  ).toEqual([
    {
      date: '2026-06-01',
      views: '3',
      country_code: 'NA',
      video_id: null,
      new_metric: '1.5',
      new_label: 'a, "b"',
      likes: null,
    },
    {
      date: '2026-06-01',
      views: '4',
      country_code: null,
      video_id: '-v',
      new_metric: null,
      new_label: null,
      likes: null,
    },
  ]);
});

test('a date or a code that is written as a float is read as its digits', async () => {
  const world = await reportingWorld();
  const lines = ['20260601.0,5.0,1.0,3.0', '2.0260601E7,5,1.0,4', '2026-06-01,5.00,1.0,5'];
  world.publish('floats', ['date,traffic_source_type,traffic_source_detail,views', ...lines], {
    typeId: 'channel_traffic_source_a3',
  });
  await world.syncReports();
  expect(
    await world.rows(
      'select date, traffic_source_type as code, traffic_source_detail as term, sum(views) from analytics.channel_traffic_source group by 1, 2, 3',
    ),
  ).toEqual([{ date: '2026-06-01', code: '5', term: '1.0', sum: '12' }]);
});

test('a reissue replaces its day, an older one that arrives later does not, and an empty one empties it', async () => {
  const world = await reportingWorld();
  world.publish('first', ['date,views', '20260601,1', '20260601,2'], { ageMs: 5 * HOUR });
  world.publish('other', ['date,views', '20260602,9'], { day: '2026-06-02', ageMs: 5 * HOUR });
  await world.syncReports();
  world.publish('newest', ['date,views', '20260601,50']);
  await world.syncReports();
  world.publish('late', ['date,views', '20260601,7'], { ageMs: 3 * HOUR });
  world.publish('emptied', ['date,views'], { day: '2026-06-02' });
  await world.syncReports();
  expect(await world.days()).toEqual(['2026-06-01 50']);
  expect(world.downloads().sort()).toEqual(['emptied', 'first', 'newest', 'other']);
});

test('a new version of a type continues its table', async () => {
  const world = await reportingWorld();
  world.publish('old', ['date,views', '20260601,1']);
  await world.syncReports();
  world.sandbox.reportTypeIds = ['channel_basic_a4'];
  world.publish('new', ['date,views', '20260602,2'], { typeId: 'channel_basic_a4', day: '2026-06-02' });
  await world.syncReports();
  expect(await world.days()).toEqual(['2026-06-01 1', '2026-06-02 2']);
});

test.each([
  [
    'breaks',
    (response) =>
      response.writeHead(200).write('date,views\n20260601,5\n', () => setTimeout(() => response.destroy(), 20)),
  ],
  ['is a web page', (response) => response.end('<html>Sign in</html>')],
  ['has a broken row', (response) => response.end('date,views\n20260601,5\n20260601,many,more\n')],
])('a download that %s loads nothing, and is tried again', async (_name, fault) => {
  const world = await reportingWorld();
  world.publish('a', ['date,views', '20260601,5', '20260601,6']);
  world.sandbox.intercept = ({ name }) => (name.includes('media') ? fault : undefined);
  expect((await world.syncReports()).status).toBe('done');
  expect([await world.days(), await world.count('reporting.open_gaps')]).toEqual([[], 1]);
  world.sandbox.intercept = () => {};
  await world.syncReports();
  expect([await world.days(), await world.count('reporting.open_gaps')]).toEqual([['2026-06-01 11'], 0]);
});

test("a download that meets a proxy's page once is loaded in the same sync", async () => {
  const world = await reportingWorld();
  world.publish('a', ['date,views', '20260601,5']);
  const faults = [PASSING_FAULTS.portalPage];
  world.sandbox.intercept = ({ name }) => (name.includes('media') ? faults.pop() : undefined);
  await world.syncReports();
  expect([faults, await world.days(), await world.count('reporting.open_gaps')]).toEqual([[], ['2026-06-01 5'], 0]);
});

test('the token is not sent to another host', async () => {
  const [world, other] = [await reportingWorld(), await reportingWorld()];
  const reports = [
    {
      id: 'a',
      startTime: '2026-06-01T07:00:00Z',
      createTime: '2026-06-03T00:00:00Z',
      downloadUrl: `${other.env.YOUTUBE_REPORTING_URL}/v1/media/a`,
    },
  ];
  world.sandbox.intercept = ({ name }) =>
    name.endsWith('/reports') ? (response) => sendJson(response, 200, { reports }) : undefined;
  await world.syncReports();
  expect(other.sandbox.calls).toEqual([]);
  expect(await world.column('select distinct reason from reporting.open_gaps')).toEqual(['foreignDownloadHost']);
});

test.each([
  [403, 'accessNotConfigured', 'blocked', 'api_not_enabled'],
  [500, 'backendError', 'failed', 'failing'],
  [403, 'quotaExceeded', 'blocked', 'refused'],
])('%d %s here does not stop the rest of a sync, and is a problem', async (status, reason, state, kind) => {
  const world = await reportingWorld();
  world.sandbox.intercept = ({ name }) => (name.includes('v1/') ? refuse(status, reason) : undefined);
  expect((await world.sync()).status).toBe('done');
  await expectMirror(world, world.channel);
  expect(await world.value("select state from reporting.freshness where resource = 'reports'")).toBe(state);
  expect(await world.problems()).toEqual([`${kind} reports`]);
});

const publishDays = (world, count) => {
  for (let day = 1; day <= count; day++) {
    const date = `2026-05-${String(day).padStart(2, '0')}`;
    world.publish(date, ['date,views', `${date.replaceAll('-', '')},1`], { day: date });
  }
};

test("a first load keeps to the project's rate, and ends only when it has every file", async () => {
  const world = await reportingWorld({ rate: { requests: 15, windowMs: 1500 } });
  publishDays(world, 30);
  const served = [];
  world.sandbox.intercept = ({ name, at }) => void (name.includes('v1/') && served.push(at));
  expect((await world.syncReports()).status).toBe('done');
  expect(await world.days()).toHaveLength(30);
  // Two lists, five new jobs, their lists of reports with one second page, and the files: nothing is asked twice.
  expect(served).toHaveLength(2 + 5 + 6 + 30);
  expect(served.at(-1) - served[0]).toBeGreaterThan(2 * 1000);
});

test('a 429 is waited out, and leaves no gap', async () => {
  const world = await reportingWorld();
  publishDays(world, 20);
  let refusedUntil;
  world.sandbox.intercept = ({ name, at }) => {
    if (name.includes('media')) refusedUntil ??= at + 500;
    return at < refusedUntil
      ? refuse(429, 'rateLimitExceeded', "The limit 'Free requests per minute' is passed.")
      : undefined;
  };
  await world.syncReports();
  expect([(await world.days()).length, await world.count('pipeline.gaps')]).toEqual([20, 0]);
});

test('a 429 that never ends becomes a gap, and not a run that never does', async () => {
  const world = await reportingWorld();
  await world.rows('update pipeline.request_windows set refusals = 8, closed_until = now()');
  world.sandbox.intercept = ({ name }) => (name.includes('v1/') ? refuse(429, 'rateLimitExceeded') : undefined);
  expect((await world.syncReports()).status).toBe('done');
  expect(await world.column('select reason from reporting.open_gaps')).toEqual(['rateLimitExceeded']);
});

test('an expired job gives its last files and is replaced, and one that will expire is kept', async () => {
  const world = await reportingWorld();
  world.channel.jobs.push(
    { id: 'expired', typeId: 'channel_basic_a3', createdAt: world.now() - 200 * DAY, expiresAt: world.now() - DAY },
    { id: 'expiring', typeId: 'channel_device_os_a3', createdAt: world.now(), expiresAt: world.now() + 9 * DAY },
  );
  world.publish('last', ['date,views', '20260401,4'], { day: '2026-04-01' });
  await world.syncReports();
  expect(await world.days()).toEqual(['2026-04-01 4']);
  const ids = world.channel.jobs.map(({ id }) => id).sort();
  expect(ids).toEqual(expect.arrayContaining(['expiring', 'job-channel_basic_a3']));
  expect([ids.length, await world.column('select job_id from pipeline.report_jobs order by 1')]).toEqual([5, ids]);
  world.pass(3 * DAY);
  publishReports(world.channel, world.now());
  await world.syncReports();
  expect(await world.count("pipeline.report_days where report_type = 'channel_basic'")).toBeGreaterThan(30);
});

test('a job that is refused is a gap until it can be made', async () => {
  const world = await reportingWorld();
  world.sandbox.intercept = ({ name }) => (name === 'POST v1/jobs' ? refuse(403, 'forbidden') : undefined);
  await world.syncReports();
  expect(await world.count('reporting.open_gaps')).toBe(5);
  world.sandbox.intercept = () => {};
  world.channel.jobs.push({ id: 'theirs', typeId: 'channel_basic_a3', createdAt: world.now() });
  await world.syncReports();
  expect([await world.count('reporting.open_gaps'), world.channel.jobs.length]).toEqual([0, 5]);
});

test.each([
  [45, undefined],
  [100, '2026-06-10 to 2026-07-19'],
])('a pause of %d days leaves a gap for the files that expired: %s', async (days, lost) => {
  const world = await reportingWorld();
  const offer = (day) =>
    world.publish(day, ['date,channel_id,views', `${day.replaceAll('-', '')},${world.channel.id},1`], { day });
  offer('2026-06-09');
  await world.syncReports();
  world.pass(days * DAY);
  world.channel.reports.length = 0;
  for (const day of [lost ? '2026-07-20' : '2026-06-10', '2026-07-21']) offer(day);
  await world.syncReports();
  await world.syncReports();
  const details = await world.column("select detail from reporting.open_gaps where subject ~ '^channel_basic '");
  expect(details).toEqual(lost ? [expect.stringContaining(lost)] : []);
  expect((await world.problems()).includes('data_lost reports')).toBe(Boolean(lost));
});
