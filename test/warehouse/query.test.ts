import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FORMATS } from '../../cli/formats.ts';
import { analystAccess } from '../../warehouse/credentials/analyst.ts';
import { openWarehouse } from '../../warehouse/database.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { readOnlyQuery } from '../../warehouse/read-only-query.ts';
import { createDatabase, queryAt } from '../support/database.ts';
import { everything } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

let world;
let close;
beforeAll(async () => {
  world = await openWorld({
    channels: [{ threads: 20, videos: 5 }],
    whenFinished: (cleanup) => {
      close = cleanup;
    },
  });
  await world.sync();
});
afterAll(() => close());

const query = (statement, format = 'json', warehouse = world.session) =>
  text(FORMATS[format](readOnlyQuery(warehouse, world.session.vault, statement)));

const WRITES = [
  'delete from youtube.comments',
  'with gone as (delete from youtube.comments returning 1) select * from gone',
  'select 1; delete from youtube.comments',
  'commit; set transaction read write; delete from youtube.comments',
  '/* hi */ drop table youtube.videos',
  'explain analyze delete from youtube.comments',
  "select set_config('transaction_read_only', 'off', true)",
  'select * into youtube.copied from youtube.videos',
  'select * from youtube.videos for update',
  "select pipeline.refresh_video_days('{}')",
  'do $$ begin delete from youtube.comments; end $$',
];

describe('the analyst', () => {
  test('cannot write through query, whatever it is given', async () => {
    const before = await everything(world, ['youtube']);
    for (const statement of WRITES) await expect(query(statement), statement).rejects.toThrow();
    expect(await everything(world, ['youtube'])).toBe(before);
  });

  test('reads data and views, later tables too, and never credentials', async () => {
    const { url } = await analystAccess(world.session, world.session.vault);
    await world.rows('create table analytics.later as select 1 as one');
    expect(
      await queryAt(url, 'select (select count(*)::int from video_performance) as videos, one from analytics.later'),
    ).toEqual([{ videos: 5, one: 1 }]);
    await expect(queryAt(url, 'select * from credentials.grants')).rejects.toThrow('permission denied');
    await expect(queryAt(url, 'begin read write; delete from youtube.videos')).rejects.toThrow('permission denied');
    expect(await everything(world)).not.toContain(new URL(url).password);
  });

  test('is locked out by a rotation', async () => {
    const old = await analystAccess(world.session, world.session.vault);
    const fresh = await analystAccess(world.session, world.session.vault, true);
    await expect(queryAt(old.url, 'select 1')).rejects.toThrow('authentication failed');
    expect(await queryAt(fresh.url, 'select 1 as one')).toEqual([{ one: 1 }]);
  });

  test('where roles may not be created, that is said, and query still only reads, and no credentials', async () => {
    const url = new URL(await createDatabase(onTestFinished, { isEmpty: true }));
    const name = url.pathname.slice(1);
    await queryAt(url.href, `create role ${name} login password 'test'; alter database ${name} owner to ${name}`);
    const managed = openWarehouse(Object.assign(url, { username: name, password: 'test' }).href);
    onTestFinished(managed.close);
    await migrate(managed.db);
    expect(await analystAccess(managed, world.session.vault)).toEqual({ obstacle: 'mayNotCreateRoles' });
    expect(JSON.parse(await query('select count(*)::int from youtube.videos', 'json', managed))).toEqual([
      { count: 0 },
    ]);
    for (const statement of WRITES) await expect(query(statement, 'json', managed), statement).rejects.toThrow();
    for (const statement of [
      'table credentials.grants',
      'select (select count(*) from credentials.analyst)',
      "select query_to_xml('table credentials.' || 'grants', true, true, '')",
      'explain analyze table credentials.grants',
      'table pipeline.forgotten_authors',
    ])
      await expect(query(statement, 'json', managed), statement).rejects.toThrow('permission denied');
  });
});

describe('formats', () => {
  test('JSON is exact, typed and whole', async () => {
    const statement =
      "select 9007199254740993 as big, 1.5::float8 as f, true as b, null as n, '{a,\"b c\"}'::text[] as list, '{\"k\":1}'::jsonb as j, timestamptz '2026-01-02 03:04:05.123456Z' as t, 1 as n;";
    expect(JSON.parse(await query(statement))).toEqual([
      {
        big: '9007199254740993',
        f: 1.5,
        b: true,
        n: null,
        list: ['a', 'b c'],
        j: { k: 1 },
        t: '2026-01-02T03:04:05.123456+00:00',
        n_2: 1,
      },
    ]);
    for (const rows of [0, 2000, 4500])
      expect(JSON.parse(await query(`select generate_series(1, ${rows})`))).toHaveLength(rows);
  });

  test('rows come before the statement has finished', async () => {
    const batches = readOnlyQuery(world.session, world.session.vault, 'select generate_series(1, 100000000000)');
    expect((await batches.next()).value.rows[0]).toEqual(['1']);
    await batches.return();
  });

  test('wide rows come in batches of a few megabytes, and one that is too large is refused', async () => {
    const wide = "select n, repeat('x', 60000) from generate_series(1, 400) as n";
    const sizes = [];
    for await (const { rows } of readOnlyQuery(world.session, world.session.vault, wide)) sizes.push(rows.length);
    expect([sizes.reduce((sum, size) => sum + size), Math.max(...sizes) < 100]).toEqual([400, true]);
    await expect(query("select 1 as n, 'a' union all select 2, repeat('x', 40000000)")).rejects.toThrow(
      'limit of 32 MB',
    );
  });

  test('CSV keeps text as text and numbers as numbers', async () => {
    const csv = await query(
      `select unnest(array['=1+1', '-abc', '+1', '@handle', ' =x', '007', '1e5', '井戸', E'a,"b"\\nc']) as "=t", -5 as n`,
      'csv',
    );
    expect(csv.startsWith('\uFEFF')).toBe(true);
    expect(parse(csv, { bom: true })).toEqual([
      ["'=t", 'n'],
      ...["'=1+1", "'-abc", "'+1", "'@handle", "' =x", "'007", "'1e5", '井戸', 'a,"b"\nc'].map((cell) => [cell, '-5']),
    ]);
  });

  test.each(['table', 'csv', 'json'])('no control character gets through %s', async (format) => {
    const output = await query(
      "select 'a' || chr(27) || '[2J' || chr(7) || chr(13) || chr(155) || chr(8238) || 'z' as text",
      format,
    );
    expect(output).toMatch(/a.*\[2J.*z/);
    expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  });

  test('a mistake is explained', () =>
    expect(query('select titel from youtube.videos')).rejects.toThrow(/titel.*Perhaps you meant/));
});
