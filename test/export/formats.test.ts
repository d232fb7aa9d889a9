// Each format is read back by other code than wrote it.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DuckDBInstance } from '@duckdb/node-api';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { from as copyFrom } from 'pg-copy-streams';
import { readSheet } from 'read-excel-file/node';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { replaceFile } from '../../cli/output-file.ts';
import { formatOf } from '../../export/index.ts';
import { setTimeZone } from '../../warehouse/pipeline/settings.ts';
import { readOnlyQuery, statementFor } from '../../warehouse/read-only-query.ts';
import { openWorld } from '../support/world.ts';

const TEXTS = ['-Q7G5zfSal8', '=1+1', '007', '', ' a,"b"\r\n<c>&', '井戸🪣', '\\.', 'NULL', 'TRUE', '2026-01-02'];

let world;
let close;
let duck;
beforeAll(async () => {
  const whenFinished = (cleanup) => {
    close = cleanup;
  };
  world = await openWorld({ channels: [{ threads: 20, videos: 5 }], whenFinished });
  await world.sync();
  await setTimeZone(world.db, 'Asia/Kolkata');
  duck = await (await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })).connect();
  await world.rows(`
    create table analytics.kinds as
    select 9007199254740993 as count, -7 as small, 1234567.89 as money, 19.99::numeric(6, 2) as price, -2 / 3.0 as ratio,
      0.1::float8 as rate, true as flag, date '2026-03-29' as day, timestamptz '2026-01-02 03:04:05.123456Z' as at,
      timestamp '2026-01-02 03:04:05' as wall, array['a,b', null, ''] as tags, array[9007199254740993] as tallies,
      '{}'::text[] as none, '{"k": 9007199254740993}'::jsonb as details;
    insert into analytics.kinds default values`);
  await world.rows('create table analytics.texts as select unnest($1::text[]) as text, 1 as one', [[...TEXTS, null]]);
});
afterAll(() => close());

function exported(source, file, options) {
  const { write, limit } = formatOf(file, options);
  const { session } = world;
  return replaceFile(join(world.folder, file), (draft) =>
    write(readOnlyQuery(session, session.vault, statementFor(source), limit), draft),
  );
}
const textOf = async (...given) => readFileSync(await exported(...given), 'utf8');
const askDuck = async (query) => (await duck.runAndReadAll(query)).getRowsJson();

describe('Parquet', () => {
  test('keeps every type', async () => {
    const file = await exported('kinds', 'kinds.parquet');
    const columns = await askDuck(`describe from '${file}'`);
    const [values, blanks] = await askDuck(
      `select columns(*)::text from (select * replace (epoch_us("at") as "at") from '${file}')`,
    );
    expect(columns.map(([name, type], index) => `${name} ${type} ${values[index]}`)).toEqual([
      'count BIGINT 9007199254740993',
      'small INTEGER -7',
      'money DECIMAL(38,9) 1234567.890000000',
      'price DECIMAL(6,2) 19.99',
      'ratio DECIMAL(38,9) -0.666666667',
      'rate DOUBLE 0.1',
      'flag BOOLEAN true',
      'day DATE 2026-03-29',
      'at TIMESTAMP WITH TIME ZONE 1767323045123456',
      'wall TIMESTAMP 2026-01-02 03:04:05',
      "tags VARCHAR[] ['a,b', NULL, '']",
      'tallies BIGINT[] [9007199254740993]',
      'none VARCHAR[] []',
      'details VARCHAR {"k": 9007199254740993}',
    ]);
    expect(blanks).toEqual(columns.map(() => null));
    const texts = await askDuck(`select text from '${await exported('texts', 'texts.parquet')}'`);
    expect(texts.flat()).toEqual([...TEXTS, null]);
  });

  test('has money that keeps its micros and can be multiplied, or floats on request', async () => {
    const money =
      'select 98765432109.123456 as revenue, 16250.75 as rate, array[0.5] as parts, 19.99::numeric(6, 2) as price';
    const file = await exported(money, 'money.parquet');
    const product = await world.value(`select (revenue * rate)::numeric(38, 18)::text from (${money}) as t`);
    expect(await askDuck(`select (revenue * rate)::text from '${file}'`)).toEqual([[product]]);
    const floats = await exported(money, 'floats.parquet', { floats: true });
    expect((await askDuck(`describe from '${floats}'`)).map(([, type]) => type)).toEqual([
      'DOUBLE',
      'DOUBLE',
      'DOUBLE[]',
      'DOUBLE',
    ]);
    expect(await askDuck(`select rate, price from '${floats}'`)).toEqual([[16250.75, 19.99]]);
    expect(() => formatOf('money.csv', { floats: true })).toThrow('--floats is only for Parquet');
  });

  test('is whole over several row groups, and with no row', async () => {
    const many = "select n, n, repeat('x', 900) || n as text, array[n, n] as pair from generate_series(1, 12000) as n";
    const file = await exported(many, 'many.parquet');
    expect(await askDuck(`select count(distinct text), sum(n_2), sum(pair[2]) from '${file}'`)).toEqual([
      ['12000', '72006000', '72006000'],
    ]);
    expect(await askDuck(`select num_row_groups from parquet_file_metadata('${file}')`)).toEqual([['3']]);
    expect(await askDuck(`select count(tags) from '${await exported('table kinds limit 0', 'no.parquet')}'`)).toEqual([
      ['0'],
    ]);
  });
});

describe('XLSX', () => {
  test('has numbers, dates and flags as such, and as text what a sheet would round', async () => {
    const [head, values] = await readSheet(await exported('kinds', 'kinds.xlsx'));
    const near = (time) => expect.toSatisfy((date) => Math.abs(date - Date.parse(time)) <= 1);
    expect(Object.fromEntries(head.map((name, index) => [name, values[index]]))).toEqual({
      count: '9007199254740993',
      small: -7,
      money: 1234567.89,
      price: 19.99,
      ratio: -2 / 3,
      rate: 0.1,
      flag: true,
      day: new Date('2026-03-29'),
      at: near('2026-01-02T08:34:05.123Z'),
      wall: near('2026-01-02T03:04:05Z'),
      tags: '["a,b",null,""]',
      tallies: '[9007199254740993]',
      none: '[]',
      details: '{"k": 9007199254740993}',
    });
  });

  test('keeps text as text, and has no formula', async () => {
    const file = await exported("select text from texts where text !~ '\\r|^$'", 'texts.xlsx');
    expect((await readSheet(file)).flat()).toEqual(['text', ...TEXTS.filter((text) => !/\r|^$/.test(text))]);
    const odd = await exported("select '=1', '_x0041_', chr(27) || '<f>'", 'odd.xlsx');
    const sheet = strFromU8(unzipSync(readFileSync(odd))['xl/worksheets/sheet1.xml']);
    expect(sheet).toMatch(/>=1<.*>_x005F_x0041_<.*>_x001B_&lt;f&gt;</);
    expect(sheet).not.toContain('<f>');
  });

  test('is whole over several batches, and with no row', async () => {
    const rows = await readSheet(await exported('select generate_series(1, 4500) as n', 'many.xlsx'));
    expect(rows.flat()).toEqual(['n', ...Array.from({ length: 4500 }, (_, index) => index + 1)]);
    expect(await readSheet(await exported('select 1 as n limit 0', 'no.xlsx'))).toEqual([['n']]);
  });
});

test('JSON Lines has every digit, and a line for each row', async () => {
  expect((await textOf('kinds', 'kinds.jsonl')).split('\n')).toEqual([
    '{"count":9007199254740993,"small":-7,"money":1234567.89,"price":19.99,"ratio":-0.66666666666666666667,"rate":0.1,' +
      '"flag":true,"day":"2026-03-29","at":"2026-01-02T08:34:05.123456+05:30","wall":"2026-01-02T03:04:05",' +
      '"tags":["a,b",null,""],"tallies":[9007199254740993],"none":[],"details":{"k": 9007199254740993}}',
    expect.stringMatching(/^\{("\w+":null,?){14}\}$/),
    '',
  ]);
  const lines = (await textOf('texts', 'texts.jsonl')).trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line).text)).toEqual([...TEXTS, null]);
  expect(await textOf("select 'NaN'::numeric as n, E'{\\n}'::json as j", 'odd.jsonl')).toBe('{"n":"NaN","j":{ }}\n');
});

describe('CSV', () => {
  test('is safe for a spreadsheet', async () => {
    const rows = parse(await textOf('texts', 'texts.csv'), { bom: true });
    expect(rows.slice(1, 4).map(([text]) => text)).toEqual(["'-Q7G5zfSal8", "'=1+1", "'007"]);
  });

  test.each(['analytics.kinds', 'analytics.texts', 'youtube.videos'])(
    'of %s, when exact, loads back as it was',
    async (table) => {
      const csv = await textOf(table, 'exact.csv', { exact: true });
      await world.rows(`drop table if exists public.back; create table public.back (like ${table})`);
      const client = await world.session.pool.connect();
      await pipeline([csv], client.query(copyFrom('copy public.back from stdin (format csv, header match)')));
      client.release();
      const [back, original] = await Promise.all(
        ['public.back', table].map((name) => world.column(`select t::text from ${name} as t order by 1`)),
      );
      expect(back).toEqual(original);
    },
  );
});

test.each([
  ['select 1 / (4500 - n) from generate_series(1, 5000) as n', 'csv', 'division by zero'],
  ['select 1 / (4500 - n) from generate_series(1, 5000) as n', 'parquet', 'division by zero'],
  ['select generate_series(1, 1048576)', 'xlsx', /more rows than the 1,048,575.*\.parquet/],
  ["select repeat('x', n * 10) as long from generate_series(1, 3300) as n", 'xlsx', /long has 32,770 .* row 3277/],
  ['select 1e29 as huge', 'parquet', /huge has 1000.*::float8/],
  ["select 'infinity'::date as never", 'parquet', /never has the date infinity/],
  ['select array[[1]] as grid', 'parquet', /grid has an array of several/],
  ['delete from youtube.videos returning *', 'jsonl', 'only reads'],
  ['credentials.grants', 'csv', 'permission denied'],
  ['vidoes', 'xlsx', /"vidoes" does not exist.*data-dictionary/],
])('%s as %s is refused, and the earlier file stays', async (source, ending, cause) => {
  const file = join('refused', `kept.${ending}`);
  mkdirSync(join(world.folder, 'refused'), { recursive: true });
  writeFileSync(join(world.folder, file), 'earlier');
  await expect(exported(source, file)).rejects.toThrow(cause);
  expect(readFileSync(join(world.folder, file), 'utf8')).toBe('earlier');
  expect(readdirSync(join(world.folder, 'refused')).filter((name) => !name.startsWith('kept.'))).toEqual([]);
});

describe('the command', () => {
  test('says what it wrote, and explains a wrong --out', async () => {
    const [done, format, folder] = await Promise.all([
      world.json(['export', 'video_performance', '--out', 'Videos.PARQUET']),
      world.run(['export', 'videos', '--out', 'videos.xls']),
      world.run(['export', 'videos', '--out', 'missing/videos.csv']),
    ]);
    expect(done).toMatchObject({ format: 'parquet', rows: 5 });
    expect(await askDuck(`select count(*) from read_parquet('${done.path}')`)).toEqual([['5']]);
    expect(format).toMatchObject({ code: 2, stderr: expect.stringContaining('.parquet or .xlsx') });
    expect(folder).toMatchObject({ code: 2, stderr: expect.stringContaining('a folder that exists') });
  });

  test('shows progress, and leaves nothing when it is stopped', async () => {
    const { child, said, ended } = world.start(['export', 'select generate_series(1, 1e11)', '--out', 'endless.csv']);
    await expect.poll(() => said.stderr).toMatch(/[\d,]+ rows written/);
    expect(existsSync(join(world.folder, 'endless.csv'))).toBe(false);
    child.kill('SIGINT');
    expect((await ended).code).toBe(130);
    expect(readdirSync(world.folder).filter((name) => /endless|\.part$/.test(name))).toEqual([]);
  });
});
