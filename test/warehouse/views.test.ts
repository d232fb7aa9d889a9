import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sha256 } from '../../common/hash.ts';
import { loadViews } from '../../views/index.ts';
import { connect } from '../../warehouse/database.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { rewind } from '../support/rewind.ts';
import { openWorld } from '../support/world.ts';

const today = loadViews();
const NOTHING = { migrated: [], views: [] };
const fileOf = (name, source) => ({ name, source, digest: sha256(source) });

/** The views of a later build, in which reporting.open_gaps has gained a column. */
function later(...added) {
  const files = today.files.map((file) =>
    file.name === 'open_gaps'
      ? fileOf(file.name, file.source.replace('\nfrom ', '\n  , 7 as gained --: A new column.\nfrom '))
      : file,
  );
  return { revision: today.revision + 1, files: [...added, ...files] };
}

const hasGained = async ({ count }) =>
  (await count("information_schema.columns where table_name = 'open_gaps' and column_name = 'gained'")) === 1;

const DEFINED = `
  select schemaname || '.' || viewname from pg_views where schemaname !~ '^(pg_|information_)'
  union all select oid::regproc::text from pg_proc where pronamespace::regnamespace::text !~ '^(pg_|information_)'`;

test('each view and function has one file, which has its name and defines nothing else', async () => {
  const { column } = await openWorld({ channels: [] });
  const created = today.files.map(({ source }) =>
    [...source.replace(/--.*/g, '').matchAll(/\b(?:create|drop|alter)\b(?: or replace \w+ ([\w.]+))?/g)].map(
      ([, name]) => name,
    ),
  );
  expect(created.map((names) => names.map((name) => name?.split('.')[1]))).toEqual(
    today.files.map(({ name }) => [name]),
  );
  expect(created.flat().sort()).toEqual((await column(DEFINED)).sort());
});

test('no new migration defines a view or a function', () => {
  const defining = readdirSync('migrations').filter(
    (name) =>
      /^\d+/.exec(name) > 25 &&
      /\b(create|replace|alter|drop)\s+(view|function)\b/i.test(readFileSync(`migrations/${name}`, 'utf8')),
  );
  expect(defining).toEqual([]);
});

test('a change in views/ raises VIEWS_REVISION, and adds a line to view-revisions.sha256', () => {
  const lines = readFileSync('test/warehouse/view-revisions.sha256', 'utf8').trim().split('\n');
  const digest = sha256(
    today.files
      .map((file) => file.digest)
      .sort()
      .join(),
  );
  expect([lines.at(-1), lines.length], 'raise VIEWS_REVISION first, then add the line; change no earlier one').toEqual([
    `${digest}  ${today.revision}`,
    today.revision,
  ]);
});

test('the files alone make every view and function, in whatever order they are found', async () => {
  const world = await openWorld({ channels: [] });
  const defined = (await world.column(DEFINED)).sort();
  await world.rows(`
    do $$ declare name text; begin
      for name in select viewname from pg_views where schemaname = 'reporting' loop
        execute format('drop view if exists reporting.%I cascade', name);
      end loop;
    end $$;
    drop function reporting.time_zone, reporting.views_at, reporting.search_query, pipeline.channel_counts_at cascade;
    update pipeline.settings set view_digests = '{}'`);
  await migrate(world.db, undefined, { ...today, files: today.files.toReversed() });
  expect((await world.column(DEFINED)).sort()).toEqual(defined);
});

test('three commands at once apply a changed file once, after what it needs, and no other file', async () => {
  const world = await openWorld({ channels: [] });
  const views = later(
    fileOf('a_gain', 'create or replace view reporting.a_gain as select gained from reporting.open_gaps;'),
  );
  const upgrades = await Promise.all([1, 2, 3].map(() => migrate(world.db, undefined, views)));
  expect(upgrades.flatMap((upgrade) => upgrade.views)).toEqual(['open_gaps', 'a_gain']);
  expect(await world.value("select col_description('reporting.open_gaps'::regclass, 10)")).toBe('A new column.');
  expect(await migrate(world.db, undefined, views)).toEqual(NOTHING);
});

test("an older build leaves a newer one's views alone, and still works", async () => {
  const world = await openWorld({ channels: [] });
  await migrate(world.db, undefined, later());
  expect(await world.json(['migrate'])).toEqual(NOTHING);
  expect(await hasGained(world)).toBe(true);
});

test('a newer build that changes no file still keeps an older one out', async () => {
  const world = await openWorld({ channels: [] });
  await migrate(world.db, undefined, { ...today, revision: today.revision + 2 });
  expect(await migrate(world.db, undefined, later())).toEqual(NOTHING);
});

test("a user's views and grants outlive the upgrade from the first release, and a later change", async () => {
  const world = await openWorld({ channels: [] });
  await rewind(world);
  const ours = await world.column("select viewname from pg_views where schemaname = 'reporting'");
  await world.rows(`
    create schema theirs;
    ${ours.map((name) => `create view theirs.${name} as select * from reporting.${name};`).join('\n')}
    create view theirs.found as select * from reporting.search_comments('well');
    grant select on all tables in schema reporting to pg_monitor;
    grant select (reason) on reporting.open_gaps to pg_signal_backend;
    revoke execute on function reporting.search_comments from public`);
  await migrate(world.db);
  await migrate(world.db, undefined, later());
  expect(await world.count("pg_views where schemaname = 'theirs'")).toBe(ours.length + 1);
  expect([
    await world.count(
      `information_schema.table_privileges where grantee = 'pg_monitor' and table_name = any ('{${ours}}')`,
    ),
    await world.value("select has_column_privilege('pg_signal_backend', 'reporting.open_gaps', 'reason', 'select')"),
    await world.value("select has_function_privilege('pg_monitor', 'reporting.search_comments(text)', 'execute')"),
    await hasGained(world),
  ]).toEqual([ours.length, true, false, true]);
});

test('a file that fails undoes the migrations before it', async () => {
  const world = await openWorld({ channels: [] });
  await rewind(world);
  const broken = fileOf('broken', 'create or replace view reporting.broken as select nothing;');
  await expect(migrate(world.db, undefined, later(broken))).rejects.toThrow('"nothing" does not exist');
  expect(await world.count('pipeline.migrations')).toBe(10);
});

test('a file that cannot be applied is named, with a way out that works', async () => {
  const world = await openWorld({ channels: [] });
  const broken = later(fileOf('a_typo', 'create or replace view reporting.a_typo as select , 1;'));
  await expect(migrate(world.db, undefined, broken)).rejects.toThrow(
    /^Cannot apply views\/a_typo.sql: syntax error.*Correct that file/,
  );
  await migrate(world.db, undefined, { ...later(), revision: today.revision });
  const { message } = await migrate(world.db).catch((error) => error);
  expect(message).toMatch(/^Cannot apply views\/open_gaps.sql: cannot drop columns/);
  await world.rows(`drop view reporting.open_gaps cascade; ${message.match(/"(update .*)"/)[1]}`);
  expect((await migrate(world.db)).views).toHaveLength(today.files.length);
  expect(await hasGained(world)).toBe(false);
});

test('a change waits for an open transaction, says so, and lets other readers through meanwhile', async () => {
  const world = await openWorld({ channels: [] });
  const analyst = await connect(world.session.url);
  world.scope.defer(() => analyst.end());
  await analyst.query('begin; select from reporting.open_gaps');
  const said = [];
  const upgrading = migrate(world.db, (line) => said.push(line), later());
  await expect
    .poll(() => world.count("pg_locks where not granted and relation = 'reporting.open_gaps'::regclass"), {
      interval: 20,
    })
    .toBe(1);
  expect(await world.count('reporting.open_gaps')).toBe(0);
  await expect
    .poll(() => said[0])
    .toContain(`Waiting for its transaction to end. It is held up by session ${analyst.processID} `);
  await analyst.query('commit');
  expect((await upgrading).views).toEqual(['open_gaps']);
});
