import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../common/time.ts';
import { DATA_TABLES } from '../../resources/index.ts';
import { evolve } from '../../sandbox/evolve.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { changeKeyOf, pruneErasures } from '../../warehouse/change-log.ts';
import { dbtAccess } from '../../warehouse/credentials/dbt.ts';
import { connect } from '../../warehouse/database.ts';
import { forgetAuthor, forgetChannel } from '../../warehouse/forget.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { bringBackFutureTimes } from '../../warehouse/pipeline/clock.ts';
import { buildAnalysisIndexes } from '../../warehouse/youtube/analysis-indexes.ts';
import { recipeFor } from '../support/recipe.ts';
import { rewind } from '../support/rewind.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 4, daysApart: 5, threads: 150, members: 6, superChats: 3 };

async function connected(world, url = world.session.url) {
  const client = await connect(url);
  world.scope.defer(() => client.end());
  return client;
}

/** A role that is not the owner's, and keeps copies of these tables by the documented recipe. */
async function copier(world, isWanted = ({ name }) => name === 'youtube.comments') {
  const client = await connected(world, (await dbtAccess(world.session, world.session.vault, 'mine')).url);
  const existing = await world.column("select schemaname || '.' || tablename from pg_tables");
  const recipes = DATA_TABLES.filter((table) => existing.includes(table.name) && isWanted(table)).map((table) =>
    recipeFor(table.name, changeKeyOf(table)),
  );
  for (const { setUp } of recipes) await client.query(setUp);
  return {
    client,
    async read() {
      for (const { increment } of recipes) await client.query(increment);
    },
    async differing() {
      const tables = [];
      for (const { table, difference } of recipes)
        if ((await client.query(difference)).rows[0].rows > 0) tables.push(table);
      return tables;
    },
    /** Keeps a copy that has gone wrong from being mended by a full read, which would hide the fault. */
    isIncremental: async () =>
      world.value(
        `select ${recipes.map(({ copy }) => `(select since from ${copy}_watermark) >= changes_kept_from`).join(' and ')} from reporting.watermark`,
      ),
  };
}

const syncAll = (world) => Promise.all(world.sandbox.channels.map((channel) => world.sync({}, channel)));

const STEPS = {
  async 'a day passes'(world) {
    for (const channel of world.sandbox.channels) evolve(channel, world.now(), world.now() + DAY);
    world.pass(DAY);
    await syncAll(world);
  },
  async 'figures and files are revised'(world) {
    const { videos, reports } = world.channel;
    videos[0].revisions = { [new Date(world.now() - 6 * DAY).toISOString().slice(0, 10)]: reports.length + 5 };
    world.pass(DAY);
    reports.push(
      ...reports
        .slice(-3)
        .map((report) => ({ ...report, id: `${report.id}-${reports.length}`, createdAt: world.now() })),
    );
    await world.sync();
  },
  async 'retention deletes, and a sync loads it again'(world) {
    world.pass(40 * DAY);
    await world.purge();
    await syncAll(world);
  },
  async 'a person is forgotten'(world) {
    const author = await world.value(
      'select author_channel_id from youtube.comments where author_channel_id <> channel_id order by comment_id limit 1',
    );
    await forgetAuthor(world.db, author, world.context.now(), true);
    expect(await world.count(`reporting.erasures as e where e::text like '%${author}%'`)).toBe(0);
  },
  'a channel is forgotten': (world) => forgetChannel(world.db, world.sandbox.channels[1].id, true),
  async 'a wrong clock is corrected'(world) {
    const now = new Date(world.now() - 2 * HOUR);
    await world.db.transaction().execute((trx) => bringBackFutureTimes(trx, [world.channel.id], now));
  },
};
const NAMES = Object.keys(STEPS);
const HISTORIES = fc.sample(fc.shuffledSubarray([...NAMES, NAMES[0]], { minLength: NAMES.length + 1 }), {
  seed: Number(process.env.TEST_MODEL_SEED ?? 27),
  numRuns: Number(process.env.TEST_RUNS ?? 2),
});

test.each(HISTORIES.map((steps, index) => [index, steps]))(
  'copies that are read during history %i end exact',
  async (_index, steps) => {
    const world = await openWorld({ channels: [SMALL, SMALL], owner: REVENUE_SCOPES });
    await world.register();
    await world.rows("update pipeline.channels set report_types = '{channel_device_os}'");
    await syncAll(world);
    world.pass(2 * DAY);
    await STEPS['a day passes'](world);
    const copies = await copier(world, () => true);
    await copies.read();
    for (const step of steps) {
      let isOver = false;
      const working = STEPS[step](world).finally(() => {
        isOver = true;
      });
      working.catch(() => {});
      while (!isOver) await copies.read();
      await working;
      expect(await copies.isIncremental()).toBe(true);
      await copies.read();
      expect(await copies.differing(), `after "${step}" of ${steps}`).toEqual([]);
    }
    await forgetChannel(world.db, world.channel.id, true);
    await copies.read();
    expect(await copies.differing()).toEqual([]);
    const keysOf = (table) =>
      world.column(
        `select distinct jsonb_object_keys(key) from reporting.erasures where table_name = '${table}' order by 1`,
      );
    expect(await keysOf('analytics.search_terms')).toEqual(['channel_id', 'period_start']);
    expect(await world.column('select distinct table_name from reporting.erasures')).toEqual(
      expect.arrayContaining([
        'youtube.comments',
        'youtube.members',
        'youtube.channels',
        'analytics.channel_device_os',
      ]),
    );
  },
);

const SOME = 'comment_id in (select comment_id from youtube.comments order by 1 limit 5)';

test.each([`update youtube.comments set text = 'late' where ${SOME}`, `delete from youtube.comments where ${SOME}`])(
  'a change that is committed after later ones is not lost: %s',
  async (change) => {
    const world = await openWorld({ channels: [SMALL] });
    await world.sync();
    const [copies, writer] = [await copier(world), await connected(world)];
    await copies.read();
    await writer.query(`begin; ${change}`);
    await world.rows(
      "update youtube.comments set text = 'early' where comment_id = (select max(comment_id) from youtube.comments)",
    );
    await copies.read();
    await writer.query('commit');
    expect(await copies.differing()).toEqual(['youtube.comments']);
    await copies.read();
    expect(await copies.differing()).toEqual([]);
  },
);

test("the watermark waits for the owner's transactions, and not for an analyst's", async () => {
  const world = await openWorld({ channels: [] });
  const [{ client: analyst }, owner] = [await copier(world), await connected(world)];
  const begin = async (client) => (await client.query('begin; select now()::text'))[1].rows[0].now;
  const isAfter = (time) => world.value('select complete_before > $1 from reporting.watermark', [time]);
  expect(await isAfter(await begin(analyst))).toBe(true);
  expect(await isAfter(await begin(owner))).toBe(false);
});

test('a copy is made anew once keys that it has not seen are pruned, and only then', async () => {
  const world = await openWorld({ channels: [SMALL] });
  await world.sync();
  const copies = await copier(world);
  await copies.read();
  await world.rows(`delete from youtube.comments where ${SOME};
    update pipeline.settings set changes_kept_from = now() - interval '50 days';
    update mine.youtube_comments_watermark set since = now() - interval '40 days'`);
  await pruneErasures(world.db);
  expect([await world.count('reporting.erasures'), await copies.isIncremental()]).toEqual([5, true]);
  await world.rows("update pipeline.erasures set erased_at = now() - interval '31 days'");
  await pruneErasures(world.db);
  expect([await world.count('reporting.erasures'), await copies.isIncremental()]).toEqual([0, false]);
  await copies.read();
  expect(await copies.differing()).toEqual([]);
});

test('an increment reads few of many comments', async () => {
  const world = await openWorld({ channels: [] });
  await world.rows(`insert into youtube.comments (comment_id, channel_id, text, published_at, changed_at)
    select md5(n::text), 'UC', 'text', now(), now() from generate_series(1, 30000) as n`);
  await buildAnalysisIndexes(world.db);
  const { client, read, differing } = await copier(world);
  await read();
  await world.rows(
    `update youtube.comments set text = 'new' where comment_id like '00%'; delete from youtube.comments where ${SOME}`,
  );
  await client.query('select pg_stat_force_next_flush()');
  expect(await recipeFor().rowsRead(client)).toBeLessThan(1000);
  expect(await differing()).toEqual([]);
});

test('the upgrade rewrites no table, and gives loaded_at to a report that no migration made', async () => {
  const world = await openWorld({ channels: [SMALL] });
  await world.sync();
  await rewind(world, '0025-caption-videos');
  await world.rows(`create table analytics.playlist_basic (date date not null, channel_id text collate "C" not null);
    create table analytics.theirs (target int);
    insert into analytics.playlist_basic values ('2026-01-01', 'UC')`);
  const files = () =>
    world.rows(
      "select relname, relfilenode from pg_class where relkind = 'r' and relnamespace::regnamespace::text in ('youtube', 'analytics')",
    );
  const before = await files();
  await migrate(world.db);
  expect(await files()).toEqual(expect.arrayContaining(before));
  expect(await world.count("information_schema.columns where table_name = 'theirs'")).toBe(1);
  expect(await world.count('analytics.playlist_basic where loaded_at <= now()')).toBe(1);
  await world.rows('delete from analytics.playlist_basic');
  expect(await world.column('select key from reporting.erasures')).toEqual([{ channel_id: 'UC', date: '2026-01-01' }]);
});
