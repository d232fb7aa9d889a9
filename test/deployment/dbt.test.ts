import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { profileOf } from '../../export/dbt-project.ts';
import { embeddedPostgres } from '../../servers/postgres.ts';
import { queryAt } from '../support/database.ts';
import { dbt, installDbt } from '../support/dbt.ts';
import { openWorld } from '../support/world.ts';

beforeAll(installDbt, 600_000);

const [, DOCUMENTED_MODEL] = readFileSync('docs/dbt.md', 'utf8').match(/```jinja\n([^`]+)```/);

test('dbt builds the package on the demo, and its increments stay exact', { timeout: 600_000 }, async () => {
  const world = await openWorld({ channels: [], embedded: true });
  await world.json(['demo', '--days', '3']);
  const env = { TUBEWELL_HOME: join(world.env.TUBEWELL_HOME, 'demo') };
  const { server, url } = embeddedPostgres(env.TUBEWELL_HOME, world.scope);
  world.scope.defer(() => server.release());
  await server.acquire();
  const rows = (text) => queryAt(url(), text);
  const [{ video_id }] = await rows('select video_id from analytics.video_days limit 1');
  await world.json(['label', 'add', 'Series', video_id], env);

  const { folder, profile } = await world.json(['dbt'], env);
  expect(statSync(profile).mode & 0o077).toBe(0);
  mkdirSync(join(folder, 'models'));
  const writeModel = (text) => writeFileSync(join(folder, 'models', 'questions.sql'), text);
  writeModel(DOCUMENTED_MODEL);
  async function succeeds(...args) {
    const { code, stdout } = await dbt(folder, ...args);
    expect([code, /\[WARNING\]/.test(stdout)], stdout.slice(-4000)).toEqual([0, false]);
    return stdout;
  }
  await succeeds('deps');
  expect(Number((await succeeds('build')).match(/PASS=(\d+)/)[1])).toBeGreaterThan(100);
  expect(await succeeds('source', 'freshness')).toMatch(/PASS freshness of youtube.comments/);
  expect(await world.json(['query', 'select distinct label from dbt.tubewell_label_months order by 1'], env)).toEqual([
    { label: 'Builds' },
    { label: 'Restorations' },
    { label: 'Series' },
  ]);

  const [{ author }] = await rows(
    "select author_channel_id as author from youtube.comments where text like '%?%' and author_channel_id <> channel_id limit 1",
  );
  await world.json(['forget', 'author', author, '--yes'], env);
  await rows(`update youtube.comments set removed_at = now() where like_count = 1; update youtube.comments set text = 'Why?' where like_count = 2;
    update analytics.video_days set views = 0 where video_id = '${video_id}'`);
  const fileOf = async (table) => (await rows(`select pg_relation_filenode('dbt.${table}') as file`))[0].file;
  const before = await fileOf('questions');
  await succeeds('run');
  expect(await fileOf('questions')).toBe(before);
  for (const [columns, model, source] of [
    ['comment_id, text', 'questions', "youtube.comments where removed_at is null and text like '%?%'"],
    ['comment_id, text', 'tubewell_comments', 'youtube.comments where removed_at is null'],
    ['video_id, day, views', 'tubewell_video_days', 'analytics.video_days'],
  ]) {
    const digest = (from) =>
      rows(`select count(*), md5(string_agg(t::text, '' order by t::text)) from (select ${columns} from ${from}) as t`);
    expect(await digest(`dbt.${model}`), model).toEqual(await digest(source));
  }

  writeModel(DOCUMENTED_MODEL.replace("'%?%'", "'Why?'"));
  writeFileSync(
    join(folder, 'models', 'joined.sql'),
    `${DOCUMENTED_MODEL} and video_id in (select video_id from {{ source('youtube', 'videos') }})`,
  );
  writeFileSync(join(folder, 'models', 'renamed.sql'), DOCUMENTED_MODEL.replace('comment_id', 'comment_id as id'));
  const { stdout } = await dbt(folder, 'run', '--select', 'questions', 'joined', 'renamed');
  for (const cause of ['must read exactly one source', 'must select the key']) expect(stdout).toContain(cause);
  expect(await rows('select distinct text from dbt.questions')).toEqual([{ text: 'Why?' }]);
});

test("dbt's role writes only in its schema, and a user's own files are left alone", async () => {
  const world = await openWorld({ channels: [] });
  writeFileSync(join(world.folder, 'dbt_project.yml'), 'name: theirs\n');
  const { profile } = await world.json(['dbt', '.', '--schema', 'marts']);
  const { user, password } = parse(readFileSync(profile, 'utf8')).tubewell.outputs.warehouse;
  const url = Object.assign(new URL(world.session.url), { username: user, password }).href;
  await queryAt(url, 'create table marts.own as table reporting.video_performance');
  for (const statement of ['create table reporting.own ()', 'delete from youtube.videos', 'table credentials.grants'])
    await expect(queryAt(url, statement), statement).rejects.toThrow('permission denied');
  expect((await world.run(['dbt', '--schema', 'youtube'])).code).toBe(2);

  writeFileSync(profile, 'theirs: {}\n');
  expect((await world.run(['dbt', '.'])).code).toBe(2);
  expect([profile, join(world.folder, 'dbt_project.yml')].map((path) => readFileSync(path, 'utf8'))).toEqual([
    'theirs: {}\n',
    'name: theirs\n',
  ]);
});

test.each([
  [
    'postgresql://a%40b:p%22w@[::1]:6543/my%20db?sslmode=verify-full',
    { host: '::1', port: 6543, user: 'a@b', password: 'p"w', dbname: 'my db', sslmode: 'verify-full' },
  ],
  [
    'postgresql:///db?host=/run/postgresql&user=u',
    { host: '/run/postgresql', port: 5432, user: 'u', password: expect.stringContaining('env_var') },
  ],
])('a profile is made of %s', (url, settings) =>
  expect(parse(profileOf(url, 'dbt')).tubewell.outputs.warehouse).toMatchObject(settings),
);
