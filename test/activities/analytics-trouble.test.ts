// What the Analytics API is reported to do, and what a sync makes of it.

import { expect, test } from 'vitest';
import { verifyChannels } from '../../activities/verify/index.ts';
import { addDays, DAY, daysIn, HOUR, MINUTE } from '../../common/time.ts';
import { addVideo } from '../../sandbox/changes.ts';
import { refuse, sendJson } from '../../sandbox/faults.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { dayOf } from '../../sandbox/watching.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { expectAnalytics } from '../support/mirror.ts';
import { ownerWorld } from '../support/owner-world.ts';
import { rewind } from '../support/rewind.ts';
import { START } from '../support/world.ts';

const UNSUPPORTED = refuse(400, 'badRequest', 'The query is not supported.');
const FAILURE = refuse(500, 'backendError', 'Internal error encountered.');
const lengthOf = ({ startDate: from, endDate: until }) => daysIn({ from, until });
const videosIn = ({ filters = '' }) => filters.match(/^video==(.*)/)?.[1].split(',') ?? [];
const headers = (...names) => names.map((name) => ({ name }));
const gapsOf = (world) => world.column('select subject from reporting.open_gaps');

async function nextDay(world, days = 1) {
  world.pass(days * DAY);
  return world.load();
}

test.each([
  ['in the middle of the replies', 6],
  ['on their last day', 4],
])('views that are revised to nothing %s leave every table', async (_name, daysAgo) => {
  const world = await ownerWorld();
  const day = world.daysAgo(daysAgo);
  // This video has no other views.
  const unseen = Object.assign(addVideo(world.channel, world.now() - 9 * DAY), { reach: 0, views: 1 });
  for (const video of [world.channel.videos[0], unseen]) video.invalidViews = { [day]: 400 };
  await world.load();
  const invalid = () =>
    world.column(`
      select sum(views)::int from analytics.traffic_source_days where source_type = 'NO_LINK_OTHER'
      union all select sum(views)::int from analytics.device_days where device_type = 'UNKNOWN_PLATFORM'
      union all select sum(views)::int from analytics.country_months where country_code = 'ZZ'
      union all select sum(views)::int from analytics.video_days where video_id = '${unseen.id}'`);
  expect(await invalid()).toEqual([800, 800, 800, 400]);
  for (const video of world.channel.videos) video.invalidViews = undefined;
  await world.load({ kind: 'backfill' });
  expect(await invalid()).toEqual([0, 0, 0, 0]);
  expect(await world.count("reporting.traffic_sources where traffic_source = 'Direct or unknown'")).toBe(0);
});

test('a reply that is cut short, anywhere, erases nothing', async () => {
  const world = await ownerWorld();
  await world.load();
  const before = await world.figures();
  for (const rows of [1, 4, 9]) {
    world.sandbox.quirks.analyticsRows = rows;
    await world.load({ kind: 'backfill' });
    expect(await world.figures(), `${rows} rows`).toBe(before);
  }
});

test('a reply that is cut on a day whose total has fallen erases nothing', async () => {
  const world = await ownerWorld();
  const day = world.daysAgo(6);
  await world.load();
  const sources = () => world.count(`analytics.traffic_source_days where day = '${day}' and views > 0`);
  const before = await sources();
  world.channel.videos[0].revisions = { [day]: -1 };
  const body = { columnHeaders: headers('day', 'insightTrafficSourceType', 'views'), rows: [[day, 'SUBSCRIBER', 300]] };
  world.spoil(/day,insightTraffic/, (response) => sendJson(response, 200, body));
  await world.rows(`update analytics.traffic_source_days set views = views + 300 where day = '${day}'`);
  await nextDay(world);
  expect(await sources()).toBe(before);
});

test('a reply with a row that cannot be read erases nothing', async () => {
  const world = await ownerWorld();
  await world.load();
  const [day, next] = [9, 8].map(world.daysAgo);
  const sum = () => world.value('select sum(views) from analytics.device_days');
  const before = await sum();
  const rows = [
    [day, 'TV', 'many'],
    [day, 'CAR', 0],
    [next, 'CAR', 0],
  ];
  world.spoil(/deviceType/, (response) =>
    sendJson(response, 200, { columnHeaders: headers('day', 'deviceType', 'views'), rows }),
  );
  await nextDay(world);
  expect(await sum()).toBe(before);
});

test('a video that is deleted and not yet marked keeps its days, though their totals fall', async () => {
  const world = await ownerWorld();
  const [video] = world.channel.videos;
  video.invalidViews = { [world.daysAgo(6)]: 1 };
  await world.load();
  const views = () => world.value('select sum(views) from analytics.video_days where video_id = $1', [video.id]);
  const before = await views();
  Object.assign(video, { isHidden: true, invalidViews: undefined });
  world.pass(DAY);
  await world.load({ only: ['analytics'] });
  expect(await views()).toBe(before);
});

test("a month's list drops a row that would have ranked in it, and its ages are replaced whole", async () => {
  const world = await ownerWorld();
  await world.load();
  const month = `'${world.channel.id}', '2026-06-01'`;
  await world.rows(`
    insert into analytics.referrer_months values (${month}, 'EXT_URL', 'robots.example', 1e6), (${month}, 'EXT_URL', 'small.example', 1);
    insert into analytics.audience_months values (${month}, 'age13-17', 'male', 0.1)`);
  await nextDay(world);
  expect(
    await world.column(
      "select views from analytics.referrer_months where referrer ~ '^(robots|small)' order by referrer",
    ),
  ).toEqual(['0', '1']);
  expect(
    await world.column("select viewer_percentage from analytics.audience_months where age_group = 'age13-17'"),
  ).toEqual(['0']);
});

test('queries start when the channel or video did, and zeros from before then are not stored', async () => {
  const world = await ownerWorld({ videos: 30 });
  const { channel } = world;
  channel.createdAt = channel.videos[0].publishedAt;
  world.sandbox.quirks.hasZeroRows = true;
  const { asked } = await world.load();
  const [earliest] = asked
    .filter(({ dimensions }) => /day|video/i.test(dimensions))
    .map(({ startDate }) => startDate)
    .sort();
  expect(earliest).toBe(dayOf(channel.createdAt));
  await expectAnalytics(world);

  const late = addVideo(channel, world.now() - 60 * DAY);
  await world.load({ kind: 'backfill', only: ['channel', 'videos'] });
  const ofLate = (await world.load()).asked.find((query) => query.dimensions === 'day,video');
  expect([videosIn(ofLate), ofLate.startDate]).toEqual([[late.id], dayOf(late.publishedAt)]);
});

test('a video that was watched long before its date has those days too, at a cost only once', async () => {
  const world = await ownerWorld({ channels: [{ videos: 3, threads: 0, playlists: 0 }] });
  const video = addVideo(world.channel, world.now() - 300 * DAY);
  const publishedAt = new Date(world.now() - 10 * DAY).toISOString();
  video.tamper = (json) => (json.snippet ? { ...json, snippet: { ...json.snippet, publishedAt } } : json);
  await world.load();
  await expectAnalytics(world);
  const { asked } = await nextDay(world);
  expect(asked.filter((query) => query.dimensions === 'day,video').map(lengthOf)).toEqual([51]);
});

test.each([
  ['videos', (query) => query.dimensions === 'day,video' && videosIn(query).length * lengthOf(query) > 400, FAILURE],
  ['days', (query) => /^(day|month)/.test(query.dimensions) && lengthOf(query) > 70, FAILURE],
  ['days, by a refusal', (query) => /^day,/.test(query.dimensions) && lengthOf(query) > 70, UNSUPPORTED],
])('a query that fails for its many %s is halved until it is answered', async (_name, isTooLarge, fault) => {
  const world = await ownerWorld({ videos: 30 });
  world.channel.createdAt = world.now() - 200 * DAY;
  world.sandbox.quirks.analyticsRows = 150;
  world.spoilIf(isTooLarge, fault);
  expect((await world.load()).status).toBe('done');
  await expectAnalytics(world);
  expect([await gapsOf(world), await world.notice()]).toEqual([[], null]);
  const [{ differences }] = await verifyChannels(world.context, [world.channel.id], 10);
  expect(differences).toEqual([]);
});

test('a later day asks only for recent days, so what had to be halved is not asked for again', async () => {
  const world = await ownerWorld({ channels: [{ videos: 6, daysApart: 200, threads: 0, playlists: 0 }] });
  world.spoilIf((query) => /^day/.test(query.dimensions) && lengthOf(query) > 200, FAILURE);
  await world.load();
  const { asked } = await nextDay(world);
  expect(asked.filter((query) => /^day/.test(query.dimensions) && lengthOf(query) > 60)).toEqual([]);
  await expectAnalytics(world);
});

test.each(['day', 'day,deviceType'])(
  'one day that always fails by %s is a gap, and the days after it load',
  async (dimensions) => {
    const world = await ownerWorld();
    const day = world.daysAgo(12);
    world.spoilIf(
      (query) =>
        query.dimensions === dimensions &&
        query.startDate <= day &&
        day <= query.endDate &&
        /views/.test(query.metrics),
      FAILURE,
    );
    await world.load();
    const table = dimensions === 'day' ? 'channel_days' : 'device_days';
    const lacking = `(select day from analytics.traffic_source_days except select day from analytics.${table} where views > 0) as days`;
    expect([await world.column(`select day from ${lacking}`), await gapsOf(world)]).toEqual([
      [day],
      [`analytics ${table} ${day}`],
    ]);
    world.mend();
    await nextDay(world);
    await expectAnalytics(world);
    expect(await gapsOf(world)).toEqual([]);
  },
);

test('one video that always fails costs only its own days', async () => {
  const world = await ownerWorld({ videos: 8 });
  const { id } = world.channel.videos.at(-3);
  world.spoilIf((query) => query.dimensions === 'day,video' && videosIn(query).includes(id), FAILURE);
  await world.load();
  await world.load();
  const lacking = `youtube.videos where published_at < '${world.daysAgo(5)}' and video_id not in (select video_id from analytics.video_days)`;
  expect(await world.column(`select video_id from ${lacking}`)).toEqual([id]);
  expect(await gapsOf(world)).toContain('analytics video_days');
});

test('a report that fails at any size is not halved', async () => {
  const world = await ownerWorld({ videos: 40 });
  world.spoil(/deviceType/, FAILURE);
  const { status, asked } = await world.load();
  expect([status, await gapsOf(world)]).toEqual(['done', ['analytics device_days']]);
  expect(asked.filter(({ dimensions }) => dimensions === 'day,deviceType').length).toBeLessThanOrEqual(12);
});

test('a refused metric is left out and remembered, and its past comes once Google gives it', async () => {
  const world = await ownerWorld();
  const asksIt = ({ metrics }) => /engagedViews|dislikes/.test(metrics);
  world.spoilIf(asksIt, UNSUPPORTED);
  expect((await world.load()).status).toBe('done');
  const known = 'count(views) > 0 and count(likes) = count(views) and count(engaged_views) + count(dislikes) = 0';
  expect(
    await world.column(
      `select ${known} from analytics.channel_days union all select ${known} from analytics.video_days`,
    ),
  ).toEqual([true, true]);
  expect(await gapsOf(world)).toEqual([]);
  expect(await world.notice()).toMatch(/YouTube refuses engaged_views, dislikes/);
  expect((await nextDay(world)).asked.filter(asksIt)).toEqual([]);
  const [{ resources }] = await verifyChannels(world.context, [world.channel.id], 10);
  expect(resources.find(({ resource }) => resource === 'analytics')).toMatchObject({ missing: 0, stale: 0 });

  const fallbacks = await world.count('pipeline.analytics_fallbacks');
  expect((await nextDay(world, 31)).asked.filter(asksIt)).toHaveLength(fallbacks);
  world.mend();
  await nextDay(world, 31);
  await expectAnalytics(world);
  expect([await world.notice(), await world.count('analytics.video_days where engaged_views is null')]).toEqual([
    null,
    0,
  ]);
});

test.each([
  ['refused', UNSUPPORTED],
  ['always failing', FAILURE],
])('with countries by month %s, each month is asked for alone from then on', async (_name, fault) => {
  const world = await ownerWorld({ videos: 40 });
  const asksIt = ({ dimensions }) => dimensions === 'month,country';
  world.spoilIf(asksIt, fault);
  await world.load();
  await expectAnalytics(world);
  expect([await gapsOf(world), await world.notice()]).toEqual([[], null]);
  expect((await nextDay(world)).asked.filter(asksIt)).toEqual([]);
  await expectAnalytics(world);
});

test('a passing failure of countries by month is a gap, and no reason to ask for each month', async () => {
  const world = await ownerWorld();
  await world.load();
  world.spoil(/month,country/, FAILURE);
  await nextDay(world);
  expect([await gapsOf(world), await world.count('pipeline.analytics_fallbacks')]).toEqual([
    ['analytics country_months'],
    0,
  ]);
});

test('a monthly report that is refused costs a query or two a sync, and one that is empty a few a day', async () => {
  const world = await ownerWorld({ channels: [{ videos: 12, daysApart: 60, threads: 0, playlists: 0 }] });
  const count = ({ asked }, wanted) => asked.filter(({ dimensions }) => dimensions === wanted).length;
  world.spoil(/sharingService/, UNSUPPORTED);
  const first = await world.load();
  expect([count(first, 'sharingService'), count(first, 'playlist') > 20]).toEqual([1, true]);
  for (const days of [1, 7, 1]) {
    const later = await nextDay(world, days);
    expect([count(later, 'sharingService'), count(later, 'playlist') <= 4]).toEqual([1, true]);
    expect(await gapsOf(world)).toEqual(['analytics sharing_months']);
  }
  world.mend();
  await world.load();
  expect(await gapsOf(world)).toEqual([]);
  expect(await world.value('select sum(shares) from analytics.sharing_months')).toBe(
    await world.value('select sum(shares) from analytics.channel_days'),
  );
});

test('months that were empty by mistake all come on the next day', async () => {
  const world = await ownerWorld({ channels: [{ videos: 12, daysApart: 60, threads: 0, playlists: 0 }] });
  world.spoil(/ageGroup/, (response) => sendJson(response, 200, { columnHeaders: [], rows: [] }));
  await world.load();
  world.mend();
  await nextDay(world);
  await expectAnalytics(world);
});

test('a past stream costs one query, and one that has just ended waits for its figures', async () => {
  const world = await ownerWorld();
  for (const daysAgo of [400, 30, 1]) addLiveStream(world.channel, START - daysAgo * DAY - HOUR, 10 * MINUTE, 1);
  const streams = async (days) =>
    (await nextDay(world, days)).asked.filter(({ dimensions }) => dimensions === 'livestreamPosition').length;
  expect([await streams(0), await streams(1), await streams(2), await streams(9)]).toEqual([2, 0, 1, 0]);
  expect(await world.count('reporting.stream_viewers')).toBe(30);
});

test("a stream's positions are stored as minutes, though they come as seconds in text", async () => {
  const world = await ownerWorld();
  addLiveStream(world.channel, START - 30 * DAY, 3 * MINUTE, 1);
  const body = {
    columnHeaders: headers('livestreamPosition', 'peakConcurrentViewers'),
    rows: [
      ['0', 5],
      ['60', 9],
      ['120', 7],
    ],
  };
  world.spoil(/livestreamPosition/, (response) => sendJson(response, 200, body));
  await world.load();
  expect(
    await world.column("select minute || ' ' || peak_concurrent_viewers from analytics.stream_minutes order by minute"),
  ).toEqual(['0 5', '1 9', '2 7']);
});

test('the upgrade takes out the zeros from before a channel or video existed, and nothing else', async () => {
  const world = await ownerWorld();
  await world.load();
  const [{ id }, [video]] = [world.channel, world.channel.videos];
  await world.rows(
    `insert into analytics.video_days (channel_id, video_id, day, views) values ('${id}', '${video.id}', '2020-01-01', 3)`,
  );
  const totals = async () =>
    (await world.bareFigures())
      .split('\n')
      .filter((row) => /^analytics.(channel_days|video_days|traffic|country)/.test(row));
  const before = await totals();
  await world.rows(`
    insert into analytics.channel_days (channel_id, day, views, estimated_revenue) values ('${id}', '2005-02-01', 0, 0);
    insert into analytics.video_days (channel_id, video_id, day, views) values ('${id}', '${video.id}', '${addDays(dayOf(video.publishedAt), -1)}', 0);
    insert into analytics.traffic_source_days values ('${id}', '2005-02-01', 'EXT_URL', 0, 0, 0);
    insert into analytics.country_months values ('${id}', '2005-02-01', 'US', 0, 0, 0)`);
  await rewind(world, '0025-caption-videos');
  await migrate(world.db);
  expect(await totals()).toEqual(before);
  await nextDay(world);
  expect(await world.value('select sum(views) from analytics.device_days')).toBe(
    await world.value('select sum(views) from analytics.channel_days'),
  );
});
