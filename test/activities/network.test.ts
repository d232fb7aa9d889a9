import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { sumOf } from '../../common/lists.ts';
import { DAY, HOUR } from '../../common/time.ts';
import { signOut, signOutNetwork } from '../../owner/sign-in/sign-out.ts';
import { networkTypeOf } from '../../resources/network-reports.ts';
import {
  ADJUSTMENT_MILLS,
  createNetwork,
  publishFinancials,
  publishNetworkReports,
  UNATTRIBUTED_MILLS,
} from '../../sandbox/network.ts';
import { Refusal } from '../../sandbox/refusal.ts';
import { publishReports } from '../../sandbox/reports.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { listReaders, readerAccess, storeReader } from '../../warehouse/credentials/readers.ts';
import { forgetChannel } from '../../warehouse/forget.ts';
import { updateNetwork } from '../../warehouse/network/members.ts';
import { addLabel } from '../../warehouse/pipeline/labels.ts';
import { problemsAt } from '../../warehouse/reporting/problems.ts';
import { applyRetention } from '../../warehouse/retention.ts';
import { factsOf } from '../support/mirror.ts';
import { openNetworkWorld, PARTNER_SCOPES, signInWith } from '../support/network-world.ts';
import { recipeFor } from '../support/recipe.ts';

const REPORTS = { only: ['reports'] };
const DAYS = ['2026-06-01', '2026-06-02'];
const facts = (world, channel) => factsOf({ channel, now: world.now });
const viewsOn = (world, channel, days) =>
  sumOf(
    facts(world, channel).filter(({ day }) => days.includes(day)),
    ({ views }) => views,
  );
const sumIn = (world, column, from, channel) =>
  world.value(`select sum(${column})::float8 from ${from} where channel_id = $1`, [channel.id]);

/** The jobs are made, and three days later their files are there. */
async function withFiles(world, request = REPORTS) {
  await world.syncAll(request);
  world.pass(3 * DAY);
  world.publish(...DAYS);
  publishFinancials(world.network, world.sandbox.channels, '2026-05-01', world.now());
  await world.syncAll(request);
}

test("each channel's whole past is that which its own grant would give, from before it joined too, on one token", async () => {
  const world = await openNetworkWorld();
  world.members[1].linkedAt = world.now() - 10 * DAY;
  const tokens = world.sandbox.accessTokens.size;
  await world.syncAll();
  expect(world.sandbox.accessTokens.size - tokens).toBe(1);
  expect([await world.problems(), await world.count('pipeline.gaps')]).toEqual([[], 0]);
  const tables = (
    await world.column(
      "select distinct table_name from information_schema.columns where table_schema = 'analytics' and column_name in ('day', 'month', 'period_start', 'elapsed_ratio', 'content_type')",
    )
  ).filter((name) => name !== 'ad_type_days');
  const figures = () =>
    Promise.all(
      tables.map((name) =>
        world.column(`select (to_jsonb(t) - 'loaded_at')::text from analytics.${name} as t order by 1`),
      ),
    );
  const asPartner = await figures();
  expect(tables.filter((_, place) => asPartner[place].length === 0)).toEqual([]);
  for (const channel of world.members)
    expect(await sumIn(world, 'views', 'reporting.watch_time_daily', channel)).toBe(
      sumOf(facts(world, channel), ({ views }) => views),
    );

  await world.rows(`truncate pipeline.analytics_reads, ${tables.map((name) => `analytics.${name}`)}`);
  for (const channel of world.members) await signInWith(world, channel, REVENUE_SCOPES);
  await world.syncAll({ only: ['analytics'] });
  expect(await figures()).toEqual(asPartner);
});

test('each file is fetched once for all channels, feeds their views, and is replaced when it is issued again', async () => {
  const world = await openNetworkWorld({ channels: 4, managed: 4 });
  await withFiles(world);
  const wanted = world.network.reports.filter(({ typeId }) => !typeId.includes('metadata')).map(({ id }) => id);
  expect(world.downloads().sort()).toEqual(wanted.sort());
  expect(wanted).toHaveLength(7 * DAYS.length + 2);
  for (const channel of world.members) {
    const views = viewsOn(world, channel, DAYS);
    for (const view of ['watch_time_daily', 'traffic_sources', 'devices'])
      expect(await sumIn(world, 'views', `reporting.${view}`, channel), view).toBe(views);
    expect(await sumIn(world, 'estimated_views', 'reporting.audience', channel)).toBeCloseTo(views);
    expect(await sumIn(world, 'impressions', 'reporting.click_through', channel)).toBeGreaterThan(views);
    expect(await sumIn(world, 'ad_impressions', 'reporting.ad_revenue', channel)).toBe(views);
  }
  expect(await world.column('select distinct ad_type from reporting.ad_revenue')).toEqual([
    'Skippable video (auction)',
  ]);

  // One round serves them all, also when they are synced one after another.
  const before = world.callsTo('GET v1/jobs').length;
  world.pass(2 * HOUR);
  const [channel] = world.members;
  const header = 'date,channel_id,video_id,claimed_status,uploader_type,views';
  const lines = [
    `20260601,${channel.id},${channel.videos[0].id},claimed,self,7`,
    `20260601,${channel.id},theirs,claimed,third_party,900`,
  ];
  world.network.reports.push({
    id: 'again',
    typeId: 'content_owner_basic_a4',
    day: DAYS[0],
    createdAt: world.now(),
    csv: () => [[header, ...lines].join('\n')],
  });
  for (const each of world.members) await world.sync(REPORTS, each);
  expect([world.callsTo('GET v1/jobs').length - before, world.downloads().length]).toEqual([1, wanted.length + 1]);
  expect(await sumIn(world, 'views', 'reporting.watch_time_daily', channel)).toBe(
    7 + viewsOn(world, channel, DAYS.slice(1)),
  );
});

test('a channel that has its own grant keeps it, and never counts twice', async () => {
  const world = await openNetworkWorld();
  const [both, other] = world.members;
  await signInWith(world, both, REVENUE_SCOPES);
  await world.signIn();
  await world.syncAll(REPORTS);
  world.pass(3 * DAY);
  world.publish(...DAYS);
  publishReports(both, world.now());
  both.reports = both.reports.filter(({ day }) => day === DAYS[0]);
  await world.syncAll(REPORTS);
  expect(await world.column('select channel_id from credentials.grants where content_owner is null')).toEqual([
    both.id,
  ]);
  expect(await sumIn(world, 'views', 'analytics.channel_basic', both)).toBe(viewsOn(world, both, DAYS.slice(0, 1)));
  for (const view of ['watch_time_daily', 'traffic_sources', 'devices', 'channel_monthly', 'network_monthly'])
    for (const channel of [both, other])
      expect(await sumIn(world, 'views', `reporting.${view}`, channel), view).toBe(viewsOn(world, channel, DAYS));
});

test("a month's final revenue stands apart from its adjustments, and outlasts Google's copy", async () => {
  const world = await openNetworkWorld();
  publishFinancials(world.network, world.sandbox.channels, '2026-04-01', world.now());
  const long = 'music_content_owner_country_non_music_red_revenue_summary_weekly';
  world.network.jobs.push({ id: 'long', typeId: `${long}_a1`, createdAt: 0, isSystemManaged: true });
  world.network.reports.push({
    id: 'odd',
    typeId: `${long}_a1`,
    day: '2026-05-04',
    createdAt: 0,
    csv: () => ['date,content_owner,upc,partner_revenue\n202605,Label,00123,4.5\n'],
  });
  await withFiles(world);
  world.network.reports = [];
  await world.syncAll(REPORTS);

  const earned = (channel, month) =>
    sumOf(
      facts(world, channel).filter(({ day }) => day.startsWith(month)),
      ({ mills }) => mills,
    );
  const inMills = 'month::text, (revenue * 1000)::int as revenue, (adjustments * 1000)::int as adjustments';
  for (const month of ['2026-04', '2026-05']) {
    const of = (revenue, adjustments) => ({ month: `${month}-01`, revenue, adjustments });
    const [first, second] = world.members.map((channel) => earned(channel, month));
    const rowsOf = (view, order = '1') =>
      world.rows(`select ${inMills} from reporting.${view} where month = '${month}-01' order by ${order}`);
    expect(await rowsOf('network_payments')).toEqual([of(first + second + UNATTRIBUTED_MILLS, ADJUSTMENT_MILLS)]);
    expect(await rowsOf('network_ad_revenue', 'channel_id is null, adjustments')).toEqual([
      of(first, ADJUSTMENT_MILLS),
      of(second, 0),
      of(UNATTRIBUTED_MILLS, 0),
    ]);
  }
  expect(
    await world.rows(
      'select video_title, owned_views from analytics.content_owner_ad_revenue_raw where channel_id is null limit 1',
    ),
  ).toEqual([{ video_title: '1984', owned_views: '3' }]);
  expect(
    await world.rows(`select date, content_owner, given_content_owner, upc from analytics.${networkTypeOf(long)}`),
  ).toEqual([{ date: '2026-05-01', content_owner: 'partner', given_content_owner: 'Label', upc: '00123' }]);

  // A pause that outlasts a month's files is told.
  world.pass(100 * DAY);
  publishFinancials(world.network, world.sandbox.channels, '2026-07-01', world.now());
  await world.syncAll(REPORTS);
  expect(await world.column("select detail from pipeline.gaps where reason = 'filesExpired'")).toEqual(
    Array(2).fill(expect.stringContaining('files of 2026-06-01 to 2026-06-30')),
  );
});

test("the network's month has each channel's share, from the day on which it joined, whether or not it is registered", async () => {
  const world = await openNetworkWorld();
  const joiner = Object.assign(world.sandbox.channels[2], {
    contentOwner: 'partner',
    linkedAt: Date.parse('2026-06-02T12:00Z'),
  });
  await withFiles(world, {});
  const june = (channel) => facts(world, channel).filter(({ day }) => day >= '2026-06-01');
  const views = [
    ...world.members.map((channel) => sumOf(june(channel), (fact) => fact.views)),
    viewsOn(world, joiner, DAYS.slice(1)),
  ];
  const all = sumOf(views, (each) => each);
  const rows = await world.rows("select * from reporting.network_monthly where month = '2026-06-01'");
  for (const [place, { id }] of world.sandbox.channels.entries()) {
    const row = rows.find(({ channel_id }) => channel_id === id);
    expect([Number(row.views), Number(row.network_views), Number(row.estimated_revenue) > 0]).toEqual([
      views[place],
      all,
      true,
    ]);
    expect(Number(row.share_of_views)).toBeCloseTo(views[place] / all, 9);
  }
  expect(sumOf(rows, (row) => Number(row.share_of_revenue))).toBeCloseTo(1, 9);
  expect(await sumIn(world, 'views', 'reporting.watch_time_daily', joiner)).toBe(null);
});

test('a channel that joins is pointed out or registered, and one that leaves is believed after three days', async () => {
  const world = await openNetworkWorld({ channels: 4 });
  const [stayer, leaver, joiner, later] = world.sandbox.channels;
  const round = () => world.sync(REPORTS, stayer);
  const granted = () => world.column('select channel_id from credentials.grants');
  const news = async () => (await world.problems()).filter((kind) => kind.startsWith('channel_'));
  joiner.contentOwner = 'partner';
  await round();
  expect(await news()).toEqual(['channel_joined']);
  // Registered as any channel is, it gets the content owner's grant.
  await world.sync({ only: ['analytics'] }, joiner);
  expect([await news(), (await sumIn(world, 'views', 'analytics.channel_days', joiner)) > 0]).toEqual([[], true]);

  await updateNetwork(world.db, 'partner', { registers_new: true });
  later.contentOwner = 'partner';
  leaver.contentOwner = undefined;
  await round();
  expect([await news(), (await granted()).length]).toEqual([['channel_left'], 4]);
  world.pass(3 * DAY + HOUR);
  await round();
  expect((await granted()).sort()).toEqual([stayer.id, joiner.id, later.id].sort());
  expect(await world.column("select channel_id from reporting.network_channels where state = 'left'")).toEqual([
    leaver.id,
  ]);

  for (const channel of world.sandbox.channels) channel.contentOwner = undefined;
  await round();
  expect([
    await world.count("reporting.network_channels where state = 'managed'"),
    await world.count("pipeline.gaps where reason = 'noManagedChannels'"),
  ]).toEqual([3, 1]);
});

test("a file that fails is one gap, which another channel's round fills", async () => {
  const world = await openNetworkWorld();
  await world.syncAll(REPORTS);
  world.pass(3 * DAY);
  world.publish(DAYS[0]);
  world.sandbox.intercept = ({ name }) => {
    if (name.includes('media/content_owner_basic')) throw new Refusal(404, 'notFound');
  };
  const round = (channel) => {
    world.pass(2 * HOUR);
    return world.sync(REPORTS, channel);
  };
  for (const channel of world.members) await round(channel);
  expect(await world.count('reporting.open_gaps')).toBe(1);
  world.sandbox.intercept = () => undefined;
  await round(world.members[0]);
  expect([await world.count('reporting.open_gaps'), (await world.count('analytics.content_owner_basic')) > 0]).toEqual([
    0,
    true,
  ]);
});

test('a grant without revenue asks for no report on money', async () => {
  const world = await openNetworkWorld({ scopes: PARTNER_SCOPES.slice(0, 3) });
  await withFiles(world);
  expect([world.downloads().length, world.downloads().filter((id) => /revenue|rates|payments/.test(id))]).toEqual([
    5 * DAYS.length,
    [],
  ]);
});

const networkTables = (world) =>
  world.column("select distinct 'analytics.' || report_type from pipeline.content_owner_files order by 1");
const rowsWhere = async (world, test) =>
  sumOf(
    await Promise.all((await networkTables(world)).map((name) => world.count(`${name} where ${test}`))),
    (count) => count,
  );

test('a forgotten channel stays out of later files and listings, until it is registered again', async () => {
  const world = await openNetworkWorld();
  const [kept, forgotten] = world.members;
  await updateNetwork(world.db, 'partner', { registers_new: true, report_types: ['all'] });
  await withFiles(world);
  const itsRows = () => rowsWhere(world, `channel_id = '${forgotten.id}'`);
  expect([(await itsRows()) > 0, await networkTables(world)]).toEqual([
    true,
    expect.arrayContaining(['analytics.content_owner_playlist_basic']),
  ]);
  await forgetChannel(world.db, forgotten.id, true);
  world.publish('2026-06-03');
  await world.sync(REPORTS, kept);
  await world.sync(REPORTS, kept);
  expect([
    await itsRows(),
    await world.count('pipeline.channels'),
    await world.count('pipeline.managed_channels'),
  ]).toEqual([0, 1, 1]);
  expect(await sumIn(world, 'views', 'reporting.watch_time_daily', kept)).toBe(
    viewsOn(world, kept, [...DAYS, '2026-06-03']),
  );

  await world.register([forgotten]);
  world.publish('2026-06-04');
  await world.sync(REPORTS, kept);
  expect(await sumIn(world, 'views', 'reporting.watch_time_daily', forgotten)).toBe(
    viewsOn(world, forgotten, ['2026-06-04']),
  );
});

test("the rows go when the content owner's grant ends, the financial ones last, and a new grant brings back what Google has", async () => {
  const world = await openNetworkWorld();
  await withFiles(world);
  const [all, financial] = [await rowsWhere(world, 'true'), await rowsWhere(world, "file_day = '2026-05-01'")];
  await world.purge();
  expect(await rowsWhere(world, 'true')).toBe(all);

  world.grant.isRevoked = true;
  await world.syncAll(REPORTS);
  expect(await world.column("select distinct command from reporting.problems where kind = 'grant_dead'")).toEqual([
    'tubewell auth login --content-owner=partner --renew',
  ]);
  const foreseen = (await applyRetention(world.db, world.context.now(), false)).filter(
    ({ content_owner }) => content_owner,
  );
  expect(sumOf(foreseen, ({ rows }) => rows)).toBe(all - financial);
  await world.purge();
  expect(await rowsWhere(world, 'true')).toBe(financial);
  world.pass(26 * DAY);
  await world.purge();
  expect(await rowsWhere(world, 'true')).toBe(0);

  await world.signIn();
  await world.syncAll(REPORTS);
  expect([await rowsWhere(world, 'true'), await world.count("reporting.problems where kind = 'grant_dead'")]).toEqual([
    all,
    0,
  ]);
  await expect(signOut(world.session, world.channel.id)).rejects.toThrow('--content-owner=partner');
  await signOutNetwork(world.session, 'partner');
  await world.purge();
  expect([
    await rowsWhere(world, 'true'),
    await world.count('credentials.grants'),
    await world.count('credentials.content_owners'),
  ]).toEqual([0, 0, 0]);
});

test("a client's reader has its own channel's rows, and none of another, of no channel or of the whole network", async () => {
  const world = await openNetworkWorld();
  const [client] = world.members;
  await addLabel(world.db, 'Acme', { channelIds: [client.id], videoIds: [] });
  await storeReader(world.db, 'acme', ['acme']);
  const { url } = await readerAccess(world.session, world.session.vault, (await listReaders(world.db))[0]);
  await updateNetwork(world.db, 'partner', { report_types: ['all'] });
  const outsider = world.sandbox.channels[2];
  await world.register([outsider]);
  await addLabel(world.db, 'Acme', { channelIds: [outsider.id], videoIds: [] });
  await withFiles(world);
  await world.rows(`insert into analytics.content_owner_ad_revenue_raw (date, channel_id, content_owner, file_day, partner_revenue)
    values ('2026-05-01', '${outsider.id}', 'partner', '2026-05-01', 999)`);
  await world.rows(`insert into analytics.content_owner_basic (date, channel_id, content_owner, file_day, uploader_type)
    values ('2026-05-01', '${client.id}', 'partner', '2026-05-01', 'thirdParty')`);
  const reader = new pg.Client(url);
  await reader.connect();
  onTestFinished(() => reader.end());
  const seen = async (query) => (await reader.query(query)).rows.map((row) => Object.values(row)[0]);
  for (const table of [...(await networkTables(world)), 'reporting.network_ad_revenue', 'reporting.watch_time_daily'])
    expect(await seen(`select distinct channel_id from ${table}`), table).toEqual(
      table.includes('payments') ? [] : [client.id],
    );
  expect(await seen('select distinct uploader_type from analytics.content_owner_basic')).toEqual(['self']);
  for (const view of ['network_monthly', 'network_payments', 'network_channels']) {
    expect(await world.count(`reporting.${view}`), view).toBeGreaterThan(0);
    expect(await seen(`select count(*)::int from reporting.${view}`), view).toEqual([0]);
  }
});

test("a sign-in by an earlier release, which left only the channels' copies, loads the reports too", async () => {
  const world = await openNetworkWorld();
  await world.rows('delete from credentials.content_owners');
  await withFiles(world);
  expect(await sumIn(world, 'views', 'reporting.watch_time_daily', world.channel)).toBe(
    viewsOn(world, world.channel, DAYS),
  );
});

test('a copy by the recipe stays exact when a file is issued again and a channel is forgotten', async () => {
  const world = await openNetworkWorld();
  const recipe = recipeFor('analytics.content_owner_ad_revenue_raw', ['content_owner', 'file_day']);
  await withFiles(world);
  await world.session.pool.query(`create schema mine; ${recipe.setUp}`);
  const copied = async () => {
    await world.session.pool.query(recipe.increment);
    expect(await world.value(recipe.difference)).toBe(0);
    return world.count(recipe.copy);
  };
  const all = await copied();
  await forgetChannel(world.db, world.members[1].id, true);
  expect(await copied()).toBeLessThan(all);

  const file = world.network.reports.find(({ typeId }) => typeId.includes('ad_revenue_raw'));
  const csv = () => ['date,channel_id,adjustment_type,partner_revenue\n20260501,,None,1.5\n'];
  world.pass(2 * HOUR);
  world.network.reports.push({ ...file, id: 'again', createdAt: world.now(), csv });
  await world.sync(REPORTS, world.members[0]);
  expect(await copied()).toBe(1);
});

test("a channel's own grant that is narrower, or dead, leaves its past to the content owner's", async () => {
  const world = await openNetworkWorld({ managed: 1 });
  const { channel } = world;
  const { grant } = await signInWith(world, channel, ['youtube.readonly', 'yt-analytics.readonly']);
  const figures = () => world.rows('select month, views, estimated_revenue from reporting.network_monthly order by 1');
  await world.sync();
  const before = await figures();
  expect(sumOf(before, ({ estimated_revenue }) => Number(estimated_revenue))).toBeGreaterThan(0);

  grant.isRevoked = true;
  await world.sync();
  await world.purge();
  expect([await figures(), await world.problems()]).toEqual([before, ['grant_dead']]);
  world.pass(5 * DAY);
  await world.sync();
  expect(sumOf(await figures(), ({ views }) => Number(views))).toBeGreaterThan(
    sumOf(before, ({ views }) => Number(views)),
  );
});

test("the end of a content owner's grant is told even if every channel has one of its own", async () => {
  const world = await openNetworkWorld({ managed: 1 });
  await signInWith(world, world.channel, REVENUE_SCOPES);
  const told = async () =>
    (await problemsAt(world.db, world.context.now())).map(({ kind, channel_id, command }) => [
      kind,
      channel_id,
      command,
    ]);
  const cure = 'tubewell auth login --content-owner=partner --renew';
  await world.rows('update credentials.content_owners set expires_at = $1', [new Date(world.now() + DAY)]);
  expect(await told()).toEqual([['grant_ending', null, cure]]);
  world.grant.isRevoked = true;
  world.pass(2 * HOUR);
  await world.sync(REPORTS);
  expect(await told()).toEqual([['grant_dead', null, cure]]);
});

test("a channel that moves counts once, though both content owners' files have its days", async () => {
  const world = await openNetworkWorld({ managed: 1 });
  await withFiles(world);
  const next = createNetwork('next', [world.channel], world.now() - 3 * DAY);
  world.sandbox.networks.push(next);
  await signInWith(world, world.channel, PARTNER_SCOPES, { contentOwner: 'next' });
  await world.rows("update pipeline.managed_channels set joined_at = $1 where content_owner = 'next'", [
    `${DAYS[1]}T20:00Z`,
  ]);
  await world.rows("update pipeline.managed_channels set missing_since = now() where content_owner = 'partner'");
  await world.sync(REPORTS);
  world.pass(3 * DAY);
  publishNetworkReports(next, world.sandbox.channels, world.now());
  next.reports = next.reports.filter(({ day }) => DAYS.includes(day));
  await world.sync(REPORTS);
  const views = viewsOn(world, world.channel, DAYS);
  expect(await sumIn(world, 'views', 'analytics.content_owner_basic', world.channel)).toBe(2 * views);
  for (const view of ['watch_time_daily', 'traffic_sources', 'devices'])
    expect(await sumIn(world, 'views', `reporting.${view}`, world.channel), view).toBe(views);
  expect(await sumIn(world, 'ad_impressions', 'reporting.ad_revenue', world.channel)).toBe(views);
});

test("a forgotten channel's id leaves the lines of other channels too, and stays out of them", async () => {
  const world = await openNetworkWorld();
  const [kept, forgotten] = world.members;
  const csv = () => [`channel_id,asset_channel_id,partner_revenue\n${kept.id},${forgotten.id},2\n`];
  const publish = (id, day) =>
    world.network.reports.push({ id, typeId: 'content_owner_ad_revenue_raw_a1', day, createdAt: world.now(), csv });
  await withFiles(world);
  publish('earlier', '2026-04-01');
  await world.sync(REPORTS, kept);
  await forgetChannel(world.db, forgotten.id, true);
  publish('later', '2026-03-01');
  await world.sync(REPORTS, kept);
  expect(
    await world.column(
      "select asset_channel_id from analytics.content_owner_ad_revenue_raw where file_day < '2026-05-01'",
    ),
  ).toEqual([null, null]);
});
