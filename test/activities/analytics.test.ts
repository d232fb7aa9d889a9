import { expect, test } from 'vitest';
import { estimateQueries } from '../../activities/channels/estimate.ts';
import { verifyChannels } from '../../activities/verify/index.ts';
import { queueRepairs } from '../../activities/verify/repair.ts';
import { addDays, DAY, HOUR, MINUTE } from '../../common/time.ts';
import { addVideo } from '../../sandbox/changes.ts';
import { refuse, sendJson } from '../../sandbox/faults.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { READING_SCOPES, REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { ownerEnv } from '../../sandbox/server.ts';
import { contentTypeOf, dayOf, retentionOf } from '../../sandbox/watching.ts';
import { forgetChannel } from '../../warehouse/forget.ts';
import { balanceOf } from '../../warehouse/pipeline/ledger.ts';
import { everythingButErasures, expectAnalytics } from '../support/mirror.ts';
import { ownerWorld } from '../support/owner-world.ts';
import { START } from '../support/world.ts';

test("the first sync loads a channel's whole past within its cost, and later days cost little", async () => {
  const world = await ownerWorld({ videos: 60 });
  const { channel } = world;
  const oldest = addVideo(channel, world.now() - 3650 * DAY);
  const first = await world.load();
  expect(first.status).toBe('done');
  await expectAnalytics(world);
  // Five queries for each month are the audience's, the playlists' and the like.
  const months = await world.count('reporting.channel_monthly where views > 0');
  expect(first.queries).toBeLessThan(1.2 * 61 + 25 + 5 * months);
  const estimate = estimateQueries(
    61,
    { published_at: new Date(oldest.publishedAt).toISOString() },
    world.context.now(),
  );
  expect(Math.abs(estimate / first.queries - 1)).toBeLessThan(0.15);
  expect((await balanceOf(world.db, 'analytics', world.context.now())).spent).toBe(first.queries);

  const watched = channel.videos.filter(({ publishedAt }) => dayOf(publishedAt) <= world.daysAgo(4));
  const flags = await world.rows(
    "select video_id, is_short from reporting.video_performance where is_short_source = 'youtube'",
  );
  expect(flags).toEqual(
    expect.arrayContaining(
      watched.map((video) => ({ video_id: video.id, is_short: contentTypeOf(video) === 'shorts' })),
    ),
  );
  expect(await world.count('analytics.audience_retention')).toBe(100 * flags.length);
  expect(
    await world.column(
      'select audience_watch_ratio::float8 from analytics.audience_retention where video_id = $1 order by elapsed_ratio',
      [oldest.id],
    ),
  ).toEqual(Array.from({ length: 100 }, (_, index) => retentionOf(oldest, (index + 1) / 100)));
  expect(
    await world.column("select term from analytics.search_terms where period_start = '2025-01-01' order by views desc"),
  ).toHaveLength(25);

  world.pass(HOUR);
  expect((await world.load()).queries).toBe(0);
  for (const days of [1, 31]) {
    world.pass(days * DAY);
    expect((await world.load()).queries).toBeLessThan(days === 1 ? 35 : 95);
    await expectAnalytics(world);
  }
});

test('revised days are read again, and so is all that a long pause has missed', async () => {
  const world = await ownerWorld({ videos: 20 });
  await world.load();
  world.channel.videos[0].revisions = { [world.daysAgo(5)]: -3, [world.daysAgo(44)]: 900 };
  world.pass(DAY);
  await world.load();
  await expectAnalytics(world);
  addVideo(world.channel, world.now() + 10 * DAY);
  world.pass(400 * DAY);
  await world.load();
  await expectAnalytics(world);
  await world.load({ kind: 'backfill' });
  const periods = await world.rows('select distinct period_start, period_end from analytics.search_terms order by 1');
  expect(periods.slice(1).map(({ period_start }) => period_start)).toEqual(
    periods.slice(0, -1).map(({ period_end }) => addDays(period_end, 1)),
  );
  expect(periods.length).toBeGreaterThan(14);
});

test('a video that was watched before the date that it now bears has those days too', async () => {
  const world = await ownerWorld();
  const today = new Date(world.now()).toISOString();
  world.channel.videos[0].tamper = (json) =>
    json.snippet ? { ...json, snippet: { ...json.snippet, publishedAt: today } } : json;
  await world.load();
  await expectAnalytics(world);
});

test('replies that end early without saying so are followed to their end', async () => {
  const world = await ownerWorld({ videos: 40 });
  world.sandbox.quirks.analyticsRows = 120;
  await world.load();
  await expectAnalytics(world);
});

test.each([
  ['has no rows', { kind: 'youtubeAnalytics#resultTable', columnHeaders: [] }],
  ['has an empty list', { columnHeaders: [{ name: 'day' }], rows: [] }],
  ['lacks columns and values', { columnHeaders: [{ name: 'day' }, { name: 'views' }], rows: [['2026-06-01', null]] }],
])('a reply that %s erases nothing, and what it left out at first comes later', async (_name, body) => {
  const world = await ownerWorld();
  world.spoil(/video==/, (response) => sendJson(response, 200, body));
  await world.load();
  expect(await world.count('analytics.video_days')).toBe(0);
  world.mend();
  world.pass(DAY);
  await world.load();
  await expectAnalytics(world);
  const before = await world.figures();
  world.spoil(/./, (response) => sendJson(response, 200, body));
  expect((await world.load({ kind: 'backfill' })).status).toBe('done');
  expect(await world.figures()).toBe(before);
});

test('a row that cannot be read is set aside, and the rest load', async () => {
  const world = await ownerWorld({ videos: 0 });
  const rows = [['2026-06-01', 5, -1], ['2026-06-02', 'many', 0], ['2026-06-31', 1, 0], 'no row'];
  const columnHeaders = ['day', 'views', 'likes'].map((name) => ({ name }));
  world.spoil(/metrics=views.*likes/, (response) => sendJson(response, 200, { columnHeaders, rows }));
  await world.load();
  expect(await world.rows('select day, views, likes from analytics.channel_days')).toEqual([
    { day: '2026-06-01', views: '5', likes: '-1' },
  ]);
  expect(await world.count('pipeline.rejected_items')).toBe(3);
});

test.each([
  ['the grant lacks its scope', { owner: READING_SCOPES }, () => {}, /auth login --revenue/],
  [
    'Google says that it does',
    {},
    (world) => world.spoil(/Revenue/, refuse(401, 'unauthorized', 'Insufficient permission to access this report.')),
    /auth login --revenue/,
  ],
  [
    'Google says so in other words',
    {},
    (world) => world.spoil(/Revenue/, refuse(401, 'unauthorized')),
    /auth login --revenue/,
  ],
  ['the channel is no partner', {}, ({ channel }) => Object.assign(channel, { revenue: 'refused' }), /Partner Program/],
  ['it is given zeros instead', {}, ({ channel }) => Object.assign(channel, { revenue: 'zeros' }), /Partner Program/],
])(
  'when %s, revenue is NULL with the reason, the grant stands, and all of it comes once it may',
  async (_name, options, arrange, reason) => {
    const world = await ownerWorld(options);
    arrange(world);
    expect((await world.load()).status).toBe('done');
    expect(await world.notice()).toMatch(reason);
    await expectAnalytics(world, { hasRevenue: false });
    expect([
      await world.purge(),
      await world.count('pipeline.gaps'),
      await world.count('reporting.revenue_monthly'),
    ]).toEqual([[], 0, 0]);

    world.mend();
    world.channel.revenue = undefined;
    await world.useEnv(ownerEnv(world.sandbox.grant(world.channel, REVENUE_SCOPES)));
    await world.load();
    expect(await world.notice()).toBe(null);
    await expectAnalytics(world);
  },
);

test('revenue that can be read no longer stays', async () => {
  const world = await ownerWorld();
  await world.load();
  const total = () =>
    world.rows(
      'select sum(estimated_revenue) from analytics.channel_days union all select sum(estimated_revenue) from analytics.video_days',
    );
  const before = await total();
  for (const revenue of ['zeros', 'refused']) {
    world.channel.revenue = revenue;
    world.pass(DAY);
    await world.load();
    expect(await total()).toEqual(before);
  }
  expect(await world.value('select max(day) from analytics.video_days')).toBe(world.daysAgo(3));
});

test.each([
  /Revenue.*video==/,
  /elapsedVideo/,
  /country/,
  /YT_SEARCH/,
  /ContentType/,
  /deviceType/,
  /ageGroup/,
  /adType/,
])('a refusal of %s is one gap, stops nothing else, and is made up for', async (pattern) => {
  const world = await ownerWorld();
  world.spoil(pattern, refuse(400, 'badRequest', 'The query is not supported.'));
  expect((await world.load()).status).toBe('done');
  expect([await world.count('reporting.open_gaps'), (await world.count('analytics.video_days')) > 30]).toEqual([
    1,
    true,
  ]);
  world.mend();
  await world.load();
  expect(await world.count('reporting.open_gaps')).toBe(0);
  await expectAnalytics(world);
});

test('one query that always fails becomes a gap, and the run goes on', async () => {
  const world = await ownerWorld();
  world.spoil(new RegExp(`elapsed.*${world.channel.videos[0].id}`), refuse(500, 'backendError'));
  expect((await world.load()).status).toBe('done');
  expect(await world.column('select subject from reporting.open_gaps')).toEqual(['analytics audience_retention']);
  await expectAnalytics(world);
});

test('a project without this API loads all the rest, and is told what to enable', async () => {
  const world = await ownerWorld();
  world.spoil(/./, refuse(403, 'accessNotConfigured', 'YouTube Analytics API has not been used in project 1.'));
  expect(await world.load()).toMatchObject({ status: 'done', queries: 1 });
  expect(await world.value("select skip_reason from reporting.freshness where resource = 'analytics'")).toMatch(
    /YouTube Analytics API/,
  );
  world.mend();
  await world.load();
  await expectAnalytics(world);
  expect(await world.count('reporting.open_gaps')).toBe(0);
});

test('a spent bucket pauses only analytics, which goes on where it stopped, as it does after a failure', async () => {
  const world = await ownerWorld({ videos: 30 });
  world.sandbox.budgets.analytics = 20;
  expect((await world.sync()).status).toBe('paused');
  expect(await world.column("select resource from reporting.freshness where state = 'backfilling'")).toEqual([
    'analytics',
  ]);
  world.sandbox.budgets.analytics = Infinity;
  let curves = 0;
  world.sandbox.intercept = ({ params }) =>
    /elapsed/.test(params.get('dimensions')) && ++curves > 8 ? refuse(500, 'backendError') : undefined;
  world.pass(DAY);
  expect((await world.advance()).status).toBe('failed');
  const stored = await world.count('(select distinct video_id from analytics.audience_retention) as read');
  world.mend();
  const { status, calls } = await world.load();
  const asked = calls.filter(({ params }) => /elapsed/.test(params.get('dimensions'))).length;
  expect([status, asked]).toEqual(['done', (await world.count('analytics.video_types')) - stored]);
  await expectAnalytics(world);
});

test('it goes on while the videos wait for shared units, and takes in the rest after them', async () => {
  const world = await ownerWorld({ videos: 120 });
  await world.register();
  await world.leaveUnits(5);
  expect((await world.load()).status).toBe('paused');
  expect(await world.count('analytics.channel_days')).toBeGreaterThan(400);
  await world.leaveUnits(100);
  expect((await world.advance()).status).toBe('done');
  await expectAnalytics(world);
});

test("retention takes a deleted video's figures with it and an ended grant's all, and they return with it", async () => {
  const world = await ownerWorld();
  const [video] = world.channel.videos;
  // That it once suggested another video is a figure of that one's.
  const rowsOfVideo = async () =>
    (await world.figures()).split('\n').filter((row) => row.includes(video.id) && !row.includes('RELATED_VIDEO'))
      .length;
  await world.load();
  const held = await rowsOfVideo();
  video.isHidden = true;
  for (const days of [0, 20, 11]) {
    expect(await rowsOfVideo()).toBe(held);
    world.pass(days * DAY);
    await world.load({ kind: 'backfill' });
    await world.purge();
  }
  expect(await rowsOfVideo()).toBe(0);
  video.isHidden = false;
  await world.load({ kind: 'backfill', only: ['channel', 'videos'] });
  await world.load();
  await expectAnalytics(world);

  await world.rows('update pipeline.channels set grant_ended_at = now()');
  await world.purge();
  expect(await world.figures()).not.toContain(world.channel.id);
  await world.load();
  await expectAnalytics(world);
  await forgetChannel(world.db, world.channel.id, true);
  expect(await everythingButErasures(world)).not.toContain(world.channel.id);
});

test.each([
  'delete from analytics.channel_days where extract(day from day) = 9',
  "update analytics.channel_days set estimated_revenue = 0 where day < '2026-04-15'",
  'update analytics.video_days set views = views + 1',
  'delete from analytics.audience_retention where elapsed_ratio > 0.9',
  'delete from analytics.video_types',
  "delete from analytics.traffic_source_days where source_type = 'EXT_URL'",
  'update analytics.country_months set views = 1',
  "update analytics.traffic_source_days set views = 0 where source_type = 'YT_SEARCH'",
  "update analytics.device_days set views = 1 where device_type = 'TV'",
  'delete from analytics.playback_location_days',
  'delete from analytics.subscribed_status_days',
  'update analytics.ad_type_days set ad_impressions = 0',
])('verify finds and repairs: %s', async (damage) => {
  // Whichever videos are sampled, they have days that Google no longer revises.
  const world = await ownerWorld({ channels: [{ videos: 25, threads: 0, playlists: 0, now: START - 60 * DAY }] });
  await world.load();
  const verify = async () => (await verifyChannels(world.context, [world.channel.id], 10))[0];
  const verdict = async () => (await verify()).resources.find(({ resource }) => resource === 'analytics');
  expect(await verdict()).toMatchObject({ missing: 0, stale: 0, old: 0, is_complete: false });
  const before = await world.bareFigures();
  await world.rows(damage);
  expect((await verdict()).old).toBeGreaterThan(0);
  await queueRepairs(world.context, await verify());
  await world.advance();
  expect(await world.bareFigures()).toBe(before);
});

test('verify finds a row that YouTube no longer has, and a wrong month or stream', async () => {
  const world = await ownerWorld();
  const stream = addLiveStream(world.channel, world.now() - 70 * DAY, 5 * MINUTE, 1);
  await world.load();
  await world.rows(`
    insert into analytics.device_days values ('${world.channel.id}', '${dayOf(stream.publishedAt)}', 'GAME_CONSOLE', 400);
    update analytics.stream_minutes set peak_concurrent_viewers = 1; update analytics.audience_months set viewer_percentage = 1;
    update analytics.sharing_months set shares = -1; update analytics.referrer_months set views = 0`);
  const faults = async () => {
    const [{ differences }] = await verifyChannels(world.context, [world.channel.id], 10);
    return [...new Set(differences.map(({ table }) => table.replace('analytics.', '')))].sort();
  };
  // The current month is still growing, so it is not compared. The others are sampled.
  await world.rows("delete from pipeline.analytics_reads where subject = '2026-06-01'");
  expect(await faults()).toEqual([
    'audience_months',
    'device_days',
    'referrer_months',
    'sharing_months',
    'stream_minutes',
  ]);
  await world.load({ kind: 'backfill' });
  expect(await faults()).toEqual([]);
});

test('a revision since the sync is no fault of the warehouse', async () => {
  const world = await ownerWorld();
  await world.load();
  world.channel.videos[0].revisions = { [world.daysAgo(6)]: 50 };
  world.pass(2 * DAY);
  const [{ resources }] = await verifyChannels(world.context, [world.channel.id], 10);
  const { stale, old } = resources.find(({ resource }) => resource === 'analytics');
  expect([stale > 0, old]).toEqual([true, 0]);
});

test('a sample reaches the oldest video, and one repair mends recent days too', async () => {
  const world = await ownerWorld({ channels: [{ videos: 30, daysApart: 1, threads: 0, playlists: 0 }] });
  addVideo(world.channel, world.now() - 200 * DAY);
  await world.load();
  const before = await world.bareFigures();
  await world.rows(`
    update analytics.video_days set views = views + 1;
    update analytics.device_days set views = 1 where day = '${world.daysAgo(5)}'`);
  await queueRepairs(world.context, (await verifyChannels(world.context, [world.channel.id], 10))[0]);
  await world.advance();
  expect(await world.bareFigures()).toBe(before);
});

test('sync, status, plan, quota and doctor tell of it', async () => {
  const world = await ownerWorld({ owner: READING_SCOPES, realTime: true });
  const said = async (...args) => (await world.run(args)).stdout;
  expect(await said('plan', world.channel.id)).toMatch(/about \d+ queries of the Analytics API/);
  expect(await said('sync', world.channel.id)).toContain('Revenue is left out, as the grant does not cover it');
  expect(await said('status')).toMatch(new RegExp(`analytics +current[^]+Analytics cover \\S+ to ${world.daysAgo(3)}`));
  expect(await said('quota')).toMatch(/analytics +100,000 +\d+/);
  const doctor = await said('doctor');
  expect(doctor).toMatch(/The Analytics API answers\. Revenue is left out/);
  expect(doctor).toMatch(/daily reports are off: channel_reach_combined, .*playlist_province\./);
  await world.json(doctor.match(/`tubewell (channels set [^`]+)`/)[1].split(' '));
  expect(await said('doctor')).toContain('Every daily report is on.');
  world.spoil(/./, refuse(403, 'accessNotConfigured'));
  expect(await world.run(['doctor'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/analytics for .*not enabled/),
  });
});
