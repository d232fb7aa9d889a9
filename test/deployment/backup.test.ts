import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { DAY } from '../../common/time.ts';
import { publishFinancials } from '../../sandbox/network.ts';
import { publishReports } from '../../sandbox/reports.ts';
import { CLIENT, REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { postgresTool } from '../../servers/postgres-program.ts';
import { serverMajor } from '../../warehouse/backup/catalogue.ts';
import { saveGrant } from '../../warehouse/credentials/grants.ts';
import { connect } from '../../warehouse/database.ts';
import { createDatabase, queryAt } from '../support/database.ts';
import { everything, expectMirror } from '../support/mirror.ts';
import { openNetworkWorld } from '../support/network-world.ts';
import { rewind } from '../support/rewind.ts';
import { runningServers } from '../support/servers-of.ts';
import { openWorld } from '../support/world.ts';

const FORMATS = [
  ['pg_dump', []],
  ['copy', ['--portable']],
];
const SMALL = { videos: 4, threads: 30 };

/** An owner's warehouse, with a stored grant, and a report whose table and columns no migration makes. */
async function filledWorld() {
  const world = await openWorld({ channels: [SMALL], realTime: true, env: { TUBEWELL_SECRET_KEY: 'k'.repeat(64) } });
  const { channel, sandbox, db } = world;
  await world.register();
  const credential = {
    clientId: CLIENT.id,
    clientSecret: CLIENT.secret,
    refreshToken: sandbox.grant(channel, REVENUE_SCOPES),
  };
  await saveGrant(db, world.session.vault, { channelId: channel.id, credential, scopes: REVENUE_SCOPES }, new Date());
  await world.rows("update pipeline.channels set report_types = '{playlist_basic}'");
  channel.threads[0].text = 'A tab\t, a line\n\\.\n and \\N 井戸';
  channel.jobs.push({ id: 'job', typeId: 'playlist_basic_a2', createdAt: world.now() - 2 * DAY });
  publishReports(channel, world.now());
  channel.reports = channel.reports.slice(-2);
  await world.sync();
  await world.json(['quota', 'set', '777']);
  return Object.assign(world, {
    emptyDatabase: () => createDatabase((cleanup) => world.scope.defer(cleanup), { isEmpty: true }),
    file: join(world.folder, 'kept'),
  });
}

/** A restore moves changes_kept_from, which is the last of the settings. */
async function contentsAt(url) {
  const column = async (...query) => (await queryAt(url, ...query)).map((row) => Object.values(row)[0]);
  return (await everything({ column })).replace(/^(pipeline\.settings .*),"[^"]+"\)$/m, '$1');
}
const schemasAt = async (url) =>
  (await queryAt(url, "select nspname from pg_namespace where nspname !~ '^(pg_|information_|public)'")).length;

test.each(FORMATS)('a backup by %s restores every row, setting and grant', async (format, flags) => {
  const world = await filledWorld();
  writeFileSync(world.file, 'an earlier file', { mode: 0o644 });
  expect(await world.json(['backup', '--out', 'kept', ...flags])).toMatchObject({ format });
  expect(statSync(world.file).mode & 0o077).toBe(0);

  // A command has made an empty warehouse there already.
  const env = { DATABASE_URL: await world.emptyDatabase() };
  await world.json(['status'], env);
  expect(await world.json(['restore', 'kept'], env)).toMatchObject({ channels: 1, schedules: 1, locked_grants: 0 });
  expect(await contentsAt(env.DATABASE_URL)).toBe(await contentsAt(world.env.DATABASE_URL));
  expect(await world.count('analytics.playlist_basic')).toBeGreaterThan(0);
});

test.each(FORMATS)("a backup by %s holds a content owner's grant and financial reports", async (_format, flags) => {
  const world = await openNetworkWorld({ realTime: true, env: { TUBEWELL_SECRET_KEY: 'k'.repeat(64) } });
  const month = `${new Date(world.now() - 40 * DAY).toISOString().slice(0, 7)}-01`;
  publishFinancials(world.network, world.sandbox.channels, month, world.now());
  await world.syncAll({ only: ['reports'] });
  expect(await world.count('analytics.content_owner_payments_summary')).toBeGreaterThan(0);
  await world.json(['backup', '--out', 'kept', ...flags]);
  const env = { DATABASE_URL: await createDatabase((cleanup) => world.scope.defer(cleanup), { isEmpty: true }) };
  expect(await world.json(['restore', 'kept'], env)).toMatchObject({ channels: 2, locked_grants: 0 });
  expect(await contentsAt(env.DATABASE_URL)).toBe(await contentsAt(world.env.DATABASE_URL));
});

test.each(FORMATS)(
  'a backup by %s holds one moment of a sync, and a new home finishes that sync',
  async (_format, flags) => {
    const world = await openWorld({ channels: [{ videos: 10, threads: 3000 }], realTime: true });
    let backingUp;
    world.sandbox.intercept = async (call) => {
      if (call === world.callsTo('GET commentThreads')[8])
        backingUp = world.json(['backup', '--out', 'kept', ...flags]);
      // The sync goes on slowly until the backup has ended.
      if (backingUp && call.params.has('pageToken')) await Promise.race([backingUp, sleep(400)]);
    };
    await world.sync();
    await backingUp;
    const env = { DATABASE_URL: undefined, TEMPORAL_ADDRESS: undefined };
    await world.json(['restore', 'kept'], env);
    const comments = async () => (await world.json(['query', 'select count(*)::int from comments'], env))[0].count;
    const all = await world.count('youtube.comments');
    expect(await comments()).toSatisfy((count) => count > 0 && count < all);
    await world.json(['sync'], env);
    expect([await comments(), runningServers(world)]).toEqual([all, []]);
  },
);

test.each(FORMATS)(
  'a backup by %s that is cut short or damaged is refused, and so is a warehouse with data',
  async (_format, flags) => {
    const world = await filledWorld();
    await world.json(['backup', '--out', 'kept', ...flags]);
    const before = await contentsAt(world.env.DATABASE_URL);
    expect(await world.run(['restore', 'kept'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('never overwrites'),
    });
    expect(await contentsAt(world.env.DATABASE_URL)).toBe(before);

    const whole = readFileSync(world.file);
    const flipped = (at) => Buffer.from(whole).fill(whole[at] ^ 1, at, at + 1);
    const env = { DATABASE_URL: await world.emptyDatabase() };
    const spoilt = [
      whole.subarray(0, -1),
      whole.subarray(0, whole.lastIndexOf('\nTubewell backup') + 5),
      whole.subarray(0, -400),
      whole.subarray(0, 2000),
      flipped(1),
      flipped(5000),
      flipped(whole.length - 300),
    ];
    for (const [index, bytes] of spoilt.entries()) {
      writeFileSync(world.file, bytes);
      const { code, stderr } = await world.run(['restore', 'kept'], env);
      expect([code, stderr], `file ${index}`).toEqual([2, expect.stringContaining('cut short or damaged')]);
    }
    expect(await schemasAt(env.DATABASE_URL)).toBe(0);
  },
);

test('what is no backup, or no warehouse, is refused with what to do', async () => {
  const world = await openWorld({ channels: [] });
  const env = { DATABASE_URL: await createDatabase((cleanup) => world.scope.defer(cleanup), { isEmpty: true }) };
  writeFileSync(join(world.folder, 'plain.sql'), '--\n-- PostgreSQL database dump\n');
  writeFileSync(join(world.folder, 'empty'), '');
  const said = async (...args) => Object.values(await world.run(args, env)).join(' ');
  expect(await said('restore', 'plain.sql')).toMatch(/^2 .*with psql/);
  expect(await said('restore', 'empty')).toMatch(/^2 .*is not a backup/);
  expect(await said('restore', 'nowhere')).toMatch(/^2 .*Cannot read .*ENOENT/);
  expect(await said('backup', '--out', 'kept')).toMatch(/^2 .*no warehouse here/);
});

test.each([...FORMATS, ['pg_dump itself']])(
  "the first release's warehouse, backed up by %s, restores up to date",
  async (_format, flags) => {
    const world = await openWorld({ channels: [SMALL], realTime: true });
    await world.sync();
    await rewind(world);
    const dump = ['--format=custom', `--file=${join(world.folder, 'kept')}`, world.env.DATABASE_URL];
    if (flags) await world.json(['backup', '--out', 'kept', ...flags]);
    else execFileSync(postgresTool('pg_dump', await serverMajor(world.db)), dump);
    expect(await world.count('pipeline.migrations')).toBe(10);

    const env = { DATABASE_URL: await createDatabase((cleanup) => world.scope.defer(cleanup), { isEmpty: true }) };
    await world.json(['restore', 'kept'], env);
    const query = ({ text, values }) =>
      queryAt(env.DATABASE_URL, { text, values, rowMode: 'array' }).then((rows) => ({ rows }));
    await expectMirror({ session: { pool: { query } } }, world.channel);
    expect(await world.json(['query', 'select sum(uploads)::int from channel_monthly'], env)).toEqual([{ sum: 4 }]);
  },
);

test('a restore says so when its key does not open the grants, and a newer backup is refused', async () => {
  const world = await filledWorld();
  await world.json(['backup', '--out', 'kept']);
  const env = { DATABASE_URL: await world.emptyDatabase(), TUBEWELL_SECRET_KEY: undefined };
  expect((await world.run(['restore', 'kept'], env)).stdout).toMatch(
    /does not open 1 grant and 0 webhooks\. Copy the old home's secret\.key/,
  );

  await world.rows("insert into pipeline.migrations values ('9999-later', now()::text)");
  await world.json(['backup', '--out', 'kept']);
  const other = { DATABASE_URL: await world.emptyDatabase() };
  expect(await world.run(['restore', 'kept'], other)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('newer Tubewell'),
  });
  expect(await schemasAt(other.DATABASE_URL)).toBe(0);
});

test.each(FORMATS)(
  'a backup by %s has a table that was being rewritten, and its restore names a reader that it waits for',
  async (_format, flags) => {
    const world = await filledWorld();
    const env = { DATABASE_URL: await world.emptyDatabase() };
    await world.json(['status'], env);
    const [loader, analyst] = await Promise.all([connect(world.session.url), connect(env.DATABASE_URL)]);
    world.scope.defer(() => Promise.all([loader.end(), analyst.end()]));
    await loader.query('begin; alter table analytics.playlist_basic alter column playlist_starts type text');
    const backingUp = world.json(['backup', '--out', 'kept', ...flags]);
    await expect
      .poll(() => world.count("pg_locks where not granted and relation = 'analytics.playlist_basic'::regclass"))
      .toBe(1);
    await loader.query('commit');
    await backingUp;

    await analyst.query('begin; select from youtube.videos');
    const { said, ended } = world.start(['restore', 'kept'], env);
    await expect.poll(() => said.stderr).toContain(`held up by session ${analyst.processID} `);
    await analyst.query('commit');
    expect((await ended).code).toBe(0);
    expect(await contentsAt(env.DATABASE_URL)).toBe(await contentsAt(world.env.DATABASE_URL));
  },
);

test('a view that reads another schema does not make a backup that cannot be restored', async () => {
  const world = await openWorld({ channels: [] });
  await world.rows('create table public.notes (note text); create view reporting.theirs as table public.notes');
  expect(await world.json(['backup', '--out', 'kept'])).toMatchObject({ format: 'copy' });
  await world.json(['restore', 'kept'], {
    DATABASE_URL: await createDatabase((cleanup) => world.scope.defer(cleanup), { isEmpty: true }),
  });
});
