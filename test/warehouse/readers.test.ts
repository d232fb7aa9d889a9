import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { DAY } from '../../common/time.ts';
import { generateChannel } from '../../sandbox/generate.ts';
import { publishReports } from '../../sandbox/reports.ts';
import { loadViews } from '../../views/index.ts';
import { analystAccess } from '../../warehouse/credentials/analyst.ts';
import { listReaders, readerAccess, storeReader } from '../../warehouse/credentials/readers.ts';
import { SHARED_TABLES } from '../../warehouse/credentials/row-rules.ts';
import { connect, openWarehouse } from '../../warehouse/database.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { addLabel, removeLabel } from '../../warehouse/pipeline/labels.ts';
import { createDatabase, queryAt } from '../support/database.ts';
import { livedWorld } from '../support/irregular-syncs.ts';
import { openWorld } from '../support/world.ts';

const TINY = { videos: 3, threads: 10 };
const channelsAt = async (url, from = 'youtube.channels') =>
  (await queryAt(url, `select distinct channel_id from ${from} order by 1`)).map((row) => row.channel_id);

async function readerOf(world, name, channel, videos = []) {
  await addLabel(world.db, name, { channelIds: [channel.id], videoIds: videos.map(({ id }) => id) });
  await storeReader(world.db, name, [name.toLowerCase()]);
  const { role } = (await listReaders(world.db)).find((reader) => reader.name === name);
  return { role, ...(await readerAccess(world.session, world.session.vault, { role })) };
}

/** What the role may open, though no policy or handing over keeps it to its own rows. */
const unruledFor = (url, role) =>
  queryAt(
    url,
    `select c.oid::regclass::text as name from pg_class as c join pg_roles as owner on owner.oid = relowner
    where relkind in ('r', 'v', 'm', 'p', 'f') and relnamespace::regnamespace::text !~ '^(pg_|information_)'
      and has_any_column_privilege($1::name, c.oid, 'select, insert, update') and c.oid::regclass::text <> all ($2)
      and not case relkind
        when 'r' then relrowsecurity and exists (select from pg_policy where polrelid = c.oid and polname = 'client_readers' and not polpermissive)
        when 'v' then rolname ~ '^tubewell_views_' and not (rolcanlogin or rolsuper or rolbypassrls)
        else false
      end`,
    [role, SHARED_TABLES],
  ).then((rows) => rows.map(({ name }) => name));

describe("beside an owner's whole warehouse", () => {
  let world, close, rival, acme, bolt, relations;
  beforeAll(async () => {
    world = await livedWorld((cleanup) => {
      close = cleanup;
    });
    rival = generateChannel({ seed: 9, now: world.now(), ...TINY });
    world.sandbox.channels.push(rival);
    await world.sync({}, rival);
    acme = await readerOf(world, 'Acme', world.channel, world.channel.videos.slice(0, 2));
    bolt = await readerOf(world, 'Bolt', rival, rival.videos);
    await addLabel(world.db, 'Acme rivals', { channelIds: [rival.id], videoIds: [rival.videos[0].id] });

    // What comes after the readers: a report's table, an erasure, a trouble of the warehouse's own, and an upgrade's view.
    await world.rows("update pipeline.channels set report_types = '{playlist_basic}'");
    world.channel.jobs.push({ id: 'job', typeId: 'playlist_basic_a2', createdAt: world.now() - 2 * DAY });
    publishReports(world.channel, world.now());
    await world.sync({ only: ['reports'] });
    await world.rows(`delete from youtube.channel_versions;
      insert into pipeline.webhooks (format, host, failing_since, failed_at) values ('json', 'hooks.acme.invalid', now() - interval '1 day', now())`);
    const { revision, files } = loadViews();
    const source = 'create or replace view reporting.later as select channel_id, lease from pipeline.live_captures;';
    await migrate(world.db, undefined, {
      revision: revision + 1,
      files: [...files, { name: 'later', source, digest: 'later' }],
    });
    relations = await world.rows(`
      select table_schema || '.' || table_name as name, bool_or(column_name = 'channel_id') as has_channel, bool_or(column_name = 'label') as has_label
      from information_schema.columns where table_schema in ('youtube', 'analytics', 'reporting') group by 1`);
  });
  afterAll(() => close());

  async function using(url, use) {
    const client = await connect(url);
    return use(async (text) => (await client.query(text)).rows).finally(() => client.end());
  }
  const textOf = (from, where = 'true') => `select t::text from ${from} as t where ${where} order by 1`;

  test('each reader has exactly the rows of its channel, in every table, view and function', async () => {
    expect(await world.count('analytics.playlist_basic')).toBeGreaterThan(0);
    const searches = ["reporting.search_comments('the')", "reporting.search_captions('the')"].map((name) => ({
      name,
      has_channel: true,
    }));
    expect(await channelsAt(world.session.url, searches[0].name)).toHaveLength(2);
    for (const [{ url }, { id }, label] of [
      [acme, world.channel, 'Acme'],
      [bolt, rival, 'Bolt'],
    ])
      await using(url, async (rows) => {
        for (const { name, has_label } of [...relations, ...searches].filter((each) => each.has_channel)) {
          const wanted = await world.rows(
            textOf(name, `channel_id = '${id}' ${has_label ? `and label = '${label}'` : ''}`),
          );
          expect(await rows(textOf(name)), name).toEqual(wanted);
        }
        const viewsAt = `select video_id from unnest('{${world.channel.videos[0].id},${rival.videos[0].id}}'::text[]) as video_id, reporting.views_at(video_id, 'infinity')`;
        expect(await rows(viewsAt)).toEqual([{ video_id: (label === 'Acme' ? world.channel : rival).videos[0].id }]);
        expect(await rows("select key ->> 'channel_id' as id from reporting.erasures group by 1")).toEqual([{ id }]);
      });
  });

  test("a reader finds no word of another client, in a row, an error or Postgres's catalogue", async () => {
    const secret = new RegExp(
      ['acme', world.channel.id, world.channel.handle, ...world.channel.videos.map(({ id }) => id)].join('|'),
      'i',
    );
    const catalogue = ['pg_roles', 'pg_stats', 'pg_policies', 'pg_stat_activity', 'pg_description'];
    await using(bolt.url, async (rows) => {
      for (const name of [...relations.map((each) => each.name), ...catalogue])
        expect(JSON.stringify(await rows(textOf(name))), name).not.toMatch(secret);
      // A cheap condition that fails on another's row would quote that row, if it ran before the policy.
      for (const { name } of relations.filter((each) => each.has_channel))
        expect(await rows(`select from ${name} where nullif(channel_id, '${rival.id}')::int = 1`), name).toEqual([]);
      for (const statement of [
        'table pipeline.channel_labels',
        'table pipeline.video_checks',
        'table credentials.grants',
        "select pipeline.observed_views('x', now())",
        `set role ${acme.role}`,
      ])
        await expect(rows(statement), statement).rejects.toThrow('permission denied');
      await rows('set default_transaction_read_only = off');
      await expect(rows('delete from youtube.comments')).rejects.toThrow('permission denied');
    });
  });

  test("a reader can open nothing that lacks a rule, a user's own tables and views included", async () => {
    await world.rows(
      'create table youtube.notes (channel_id text); create view reporting.theirs as table youtube.videos',
    );
    await readerAccess(world.session, world.session.vault, acme);
    expect(await unruledFor(world.session.url, acme.role)).toEqual([]);
    await world.rows(`grant select on youtube.notes, reporting.theirs to ${acme.role}`);
    expect((await unruledFor(world.session.url, acme.role)).sort()).toEqual(['reporting.theirs', 'youtube.notes']);
  });

  test('the functions that run as the owner, and that a reader can name, are those that are known to keep to its rows', async () => {
    const named = await world.column(
      "select oid::regproc::text from pg_proc where prosecdef and pronamespace::regnamespace::text <> 'pg_catalog' and has_schema_privilege($1::name, pronamespace, 'usage') order by 1",
      [acme.role],
    );
    expect(named).toEqual(['reporting.search_own_captions', 'reporting.search_own_comments', 'reporting.time_zone']);
  });

  test('the analyst still reads every channel, with no policy in its plans', async () => {
    const { url } = await analystAccess(world.session, world.session.vault);
    expect(await channelsAt(url, 'reporting.video_performance')).toHaveLength(2);
    expect(await channelsAt(url, "reporting.search_own_comments('the')")).toEqual([]);
    expect(JSON.stringify(await queryAt(url, 'explain verbose table reporting.fans'))).not.toMatch(
      /reader|every_channel/,
    );
  });

  test('a grant on one view is enough to read it', async () => {
    const role = `dashboards_${world.session.warehouseId}`;
    await using(world.session.url, async (rows) => {
      await rows(`create role ${role}; grant usage on schema reporting to ${role}`);
      for (const { name } of relations.filter((each) => /^reporting\.(?!watermark)/.test(each.name))) {
        await rows(`begin; grant select on ${name} to ${role}; set local role ${role}`);
        expect(await rows(textOf(name)), name).toEqual(await world.rows(textOf(name)));
        await rows('rollback');
      }
    });
  });

  test("a role that inherits from a reader, and a user's view on ours, keep to the reader's rows", async () => {
    const role = `heir_${world.session.warehouseId}`;
    await using(world.session.url, async (rows) => {
      await rows(`create role ${role} in role ${bolt.role}; create view reporting.built_on as table reporting.video_performance;
        grant select on reporting.built_on to ${bolt.role}; prepare channels as select distinct channel_id from reporting.built_on`);
      expect(await rows('execute channels')).toHaveLength(2);
      await rows(`set role ${role}`);
      expect(await rows('execute channels')).toEqual([{ channel_id: rival.id }]);
    });
  });
});

async function twoChannels() {
  const world = await openWorld({
    channels: [TINY, TINY],
    realTime: true,
    env: { TUBEWELL_SECRET_KEY: 'k'.repeat(64) },
  });
  for (const channel of world.sandbox.channels) await world.sync({}, channel);
  return [world, ...world.sandbox.channels];
}

test('taking a label off holds at once in an open transaction, and has copies made anew', async () => {
  const [world, first] = await twoChannels();
  const client = await connect((await readerOf(world, 'Acme', first)).url);
  onTestFinished(() => client.end());
  const videos = async () => (await client.query({ name: 'kept', text: 'table reporting.video_performance' })).rowCount;
  await client.query('begin');
  const [{ since }] = (await client.query('select complete_before::text as since from reporting.watermark')).rows;
  const isKept = async () =>
    (await client.query('select from reporting.watermark where changes_kept_from <= $1', [since])).rowCount;
  expect([await videos(), await isKept()]).toEqual([3, 1]);
  await removeLabel(world.db, 'ACME');
  expect([await videos(), await isKept()]).toEqual([0, 0]);
});

test("a user's own row policies neither open more to a reader, nor are undone for the user's roles", async () => {
  const [world, first, second] = await twoChannels();
  const role = `staff_${world.session.warehouseId}`;
  await world.rows(`create role ${role} login password 'test'; grant usage on schema youtube to ${role}; grant select on youtube.videos to ${role};
    alter table youtube.videos enable row level security; create policy own on youtube.videos to ${role} using (channel_id = '${second.id}');
    alter table youtube.comments enable row level security; create policy everyone on youtube.comments using (true)`);
  const { url } = await readerOf(world, 'Acme', first);
  for (const from of ['youtube.videos', 'youtube.comments', 'reporting.fans', 'reporting.video_performance'])
    expect([await channelsAt(url, from), (await channelsAt(world.session.url, from)).length], from).toEqual([
      [first.id],
      2,
    ]);
  const staff = Object.assign(new URL(url), { username: role, password: 'test' }).href;
  expect(await channelsAt(staff, 'youtube.videos')).toEqual([second.id]);
});

test('readers are made, listed, changed, rotated and removed by the command', async () => {
  const [world, first, second] = await twoChannels();
  await addLabel(world.db, 'Acme', { channelIds: [first.id], videoIds: [] });
  await addLabel(world.db, 'Bolt', { channelIds: [second.id], videoIds: [] });
  await addLabel(world.db, 'Series', { channelIds: [], videoIds: [second.videos[0].id] });
  const reader = (...more) => world.json(['analyst', '--name', "Acme's", ...more]);
  for (const [options, cause] of [
    [['--label', 'acme'], 'name that reader'],
    [['--name', 'x', '--label', 'nobody'], 'no label "nobody"'],
    [['--name', 'x', '--label', 'series'], 'no channel has'],
    [['--name', 'x'], 'no reader "x"'],
  ])
    expect(await world.run(['analyst', ...options])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });

  const { url, role } = await reader('--label', 'acme', '--label', 'series');
  expect([await channelsAt(url), await channelsAt(url, 'reporting.video_labels')]).toEqual([[first.id], []]);
  expect((await reader('--label', 'bolt')).url).toBe(url);
  expect(await channelsAt(url)).toEqual([second.id]);
  expect(await world.json(['analyst', '--list'])).toMatchObject([
    { name: "Acme's", role, labels: ['Bolt'], channels: 1, can_sign_in: true },
  ]);

  const before = await connect(url);
  const rotated = (await reader('--rotate')).url;
  await expect(before.query('select')).rejects.toThrow();
  await expect(channelsAt(url)).rejects.toThrow('password authentication failed');

  const open = await connect(rotated);
  await open.query('set default_transaction_read_only = off');
  await open.query('create temporary table held ()');
  expect(await reader('--remove')).toEqual({ removed: "Acme's", statements: [] });
  await expect(open.query('table youtube.videos')).rejects.toThrow();
  expect([await world.count(`pg_roles where rolname = '${role}'`), await listReaders(world.db)]).toEqual([0, []]);
});

test.each([[[]], [['--portable']]])(
  'a restore keeps each reader to its rows, and has copies made anew: %j',
  async (flags) => {
    const [world, first] = await twoChannels();
    const { url, role } = await readerOf(world, 'Acme', first);
    const since = await world.value('select complete_before from reporting.watermark');
    await world.json(['backup', '--out', 'kept', ...flags]);
    const DATABASE_URL = await createDatabase((cleanup) => world.scope.defer(cleanup), { isEmpty: true });
    await world.json(['restore', 'kept'], { DATABASE_URL });
    const restored = Object.assign(new URL(url), { pathname: new URL(DATABASE_URL).pathname }).href;
    expect(await channelsAt(restored, 'reporting.video_performance')).toEqual([first.id]);
    expect(await unruledFor(DATABASE_URL, role)).toEqual([]);
    expect(
      await queryAt(DATABASE_URL, 'select from reporting.watermark where changes_kept_from > $1', [since]),
    ).toHaveLength(1);
    await queryAt(DATABASE_URL, 'delete from youtube.videos');
    expect(await queryAt(restored, 'select from reporting.erasures')).toHaveLength(3);
  },
);

test.each(['createrole', 'nocreaterole'])('an owner who is no superuser, with %s, gets a reader too', async (right) => {
  const world = await openWorld({ channels: [TINY, TINY], realTime: true });
  const admin = await createDatabase((cleanup) => world.scope.defer(cleanup), { isEmpty: true });
  const name = new URL(admin).pathname.slice(1);
  await queryAt(admin, `create role ${name} login ${right} password 'test'; alter database ${name} owner to ${name}`);
  const env = { DATABASE_URL: Object.assign(new URL(admin), { username: name, password: 'test' }).href };
  await world.json(['sync', ...world.sandbox.channels.map(({ id }) => id)], env);
  await world.json(['label', 'add', 'Acme', world.channel.id], env);
  const command = ['analyst', '--name', 'acme', '--label', 'acme'];
  if (right === 'nocreaterole') {
    const { code, stdout, stderr } = await world.run(command, env);
    expect([code, stderr]).toEqual([2, expect.stringContaining('run this command again')]);
    await queryAt(admin, `${stdout} alter role ${stderr.match(/tubewell_reader_\w+/)} password 'theirs'`);
  }
  const made = await world.json(command, env);
  const url = new URL(made.url);
  expect(url.password === '').toBe(right === 'nocreaterole');
  url.password ||= 'theirs';
  expect(await channelsAt(url.href, 'reporting.channel_daily')).toEqual([world.channel.id]);
  expect(await unruledFor(admin, made.role)).toEqual([]);

  // The owner can still read and replace the views that it has handed over.
  const managed = openWarehouse(env.DATABASE_URL);
  world.scope.defer(managed.close);
  await managed.pool.query("update pipeline.settings set view_digests = '{}'");
  await migrate(managed.db);
  expect(await channelsAt(env.DATABASE_URL, 'reporting.channel_daily')).toHaveLength(2);
  if (right === 'createrole') {
    const open = await connect(url.href);
    await world.json([...command, '--rotate'], env);
    await expect(open.query('select')).rejects.toThrow();
  }
  await world.json(['analyst', '--name', 'acme', '--remove'], env);
  expect(await channelsAt(url.href).catch(() => [])).toEqual([]);
});
