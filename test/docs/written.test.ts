import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseEnv } from 'node:util';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { DAY } from '../../common/time.ts';
import { parseConfig, VARIABLE_NAMES } from '../../runtime/config.ts';
import { evolve } from '../../sandbox/evolve.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { addLabel } from '../../warehouse/pipeline/labels.ts';
import { METRICS } from '../../warehouse/pipeline/metrics.ts';
import { readOnlyQuery } from '../../warehouse/read-only-query.ts';
import { openWorld } from '../support/world.ts';

const read = (path) => readFileSync(path, 'utf8');
const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test('every example query runs as the analyst, and finds rows', async () => {
  const world = await openWorld({ channels: [{ videos: 20, threads: 400 }], owner: REVENUE_SCOPES });
  await world.register();
  await world.rows("update pipeline.channels set report_types = '{channel_basic}'");
  for (const days of [0, 2]) {
    evolve(world.channel, world.now(), world.now() + days * DAY);
    world.pass(days * DAY);
    await world.sync();
  }
  await addLabel(world.db, 'Acme', { channelIds: [world.channel.id], videoIds: [world.channel.videos[0].id] });
  const statements = pages.flatMap((page) =>
    [...read(page).matchAll(/```sql\n([^`]+)```/g)].map(([, statement]) => statement),
  );
  expect(statements.length).toBeGreaterThan(8);
  for (const statement of statements) {
    for await (const { rows } of readOnlyQuery(world.session, world.session.vault, statement))
      expect(rows.length, statement).toBeGreaterThan(0);
  }
});

test('links and the paths that pages name lead somewhere', () => {
  const targets = pages.flatMap((page) => [
    ...[...read(page).matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, target]) => join(dirname(page), target)),
    ...[
      ...read(page).matchAll(
        /`((?:cli|library|dbt|report|export|runtime|inputs|resources|views|common|workflows|activities|warehouse|youtube|schema|migrations|sandbox|test|bench|scripts)\/[\w./-]*)`/g,
      ),
    ].map(([, path]) => path),
  ]);
  expect(targets.length).toBeGreaterThan(20);
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test('every variable and metric is documented, and .env.example can be copied as it is', () => {
  const example = parseEnv(read('.env.example'));
  expect(Object.keys(example)).toEqual(expect.arrayContaining(VARIABLE_NAMES));
  expect(parseConfig(example)).toEqual(parseConfig({}));
  expect(METRICS.filter(({ name }) => !read('docs/operations.md').includes(`\`tubewell_${name}\``))).toEqual([]);
});

test('Compose keeps to loopback, has no default password, and waits for what can be waited for', () => {
  const { services, volumes, configs } = parse(read('docker-compose.yml'));
  const all = Object.values(services);
  expect(all.flatMap(({ ports = [] }) => ports).filter((port) => !port.startsWith('127.0.0.1:'))).toEqual([]);
  const secrets = all
    .flatMap(({ environment }) => Object.entries(environment))
    .filter(([name]) => /PASSWORD|PWD|SECRET_KEY/.test(name));
  expect(secrets.map(([, value]) => /^\$\{\w+:\?/.test(value))).toEqual([true, true, true, true]);
  for (const [name, { condition }] of all.flatMap(({ depends_on = {} }) => Object.entries(depends_on))) {
    expect(condition === 'service_healthy' ? services[name].healthcheck : !services[name].restart, name).toBeTruthy();
  }
  expect(services.postgres.volumes[0].split(':')[0] in volumes).toBe(true);
  // Paths are the host's, and Google's endpoints are changed only for a simulation.
  const passed = VARIABLE_NAMES.filter((name) => !/_(HOME|PATH)$|^(YOUTUBE|GOOGLE)_\w*(URL|ADDRESS)$/.test(name));
  expect(Object.keys(services.worker.environment).sort()).toEqual(passed.sort());
  // Compose reads a config's `content` only from version 2.23.1.
  expect(Object.values(configs).map(({ file }) => existsSync(file))).toEqual([true]);
  expect(read('Dockerfile')).toMatch(/\nUSER node\n/);
});
