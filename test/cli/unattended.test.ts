import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createProgram } from '../../cli/program/index.ts';
import { PROBLEM_KINDS } from '../../common/problems.ts';
import { EMPTY_LIST, PASSING_FAULTS } from '../../sandbox/faults.ts';
import { launchBrowser } from '../support/browser.ts';
import { expectMirror } from '../support/mirror.ts';
import { openReceiver, SECRET_PATH } from '../support/receiver.ts';
import { openReport } from '../support/report-page.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 2, threads: 10, superChats: 0 };
const UP_TO_DATE = /: up to date/;

test('under cron, every command reads the one list, and a dead grant is posted once and resolved once', async () => {
  const world = await openWorld({ channels: [SMALL, SMALL], owner: true, realTime: true });
  const [own, rival] = world.sandbox.channels;
  const [receiver, heartbeat] = [await openReceiver(), await openReceiver()];
  const adding = world.start(['alerts', 'add', '-']);
  adding.child.stdin.end(`${receiver.url}\n`);
  const outputs = [await adding.ended];
  const run = async (...args) => outputs[outputs.push(await world.run(args)) - 1];
  expect((await run('alerts', 'add', `--heartbeat=${heartbeat.url}`)).code).toBe(2);
  await run('alerts', 'add', heartbeat.url, '--heartbeat');
  expect(await run('sync', own.id, rival.id, '--strict')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(UP_TO_DATE),
  });

  world.sandbox.tokenError = 'invalid_grant';
  const dead = await world.json(['sync']);
  expect(dead.channels.map(({ is_up_to_date }) => is_up_to_date)).toEqual([false, true]);
  expect(dead.problems).toEqual([expect.stringContaining(own.title)]);
  expect(await run('sync', own.id, '--strict')).toMatchObject({
    code: 1,
    stdout: expect.not.stringMatching(UP_TO_DATE),
  });
  const codes = [await run('status'), await run('status', '--check'), await run('status', '--check', rival.id)];
  expect(codes.map(({ code }) => code)).toEqual([0, 1, 0]);
  expect((await run('doctor')).stdout).toContain(`${own.title} (${own.handle})`);
  await run('report', own.id, '--out', 'report.html');
  const browser = await launchBrowser();
  world.scope.defer(() => browser.close());
  const page = await openReport(browser, join(world.folder, 'report.html'));
  expect(await page.locator('.caution code').first().textContent()).toBe(`tubewell auth login ${own.id} --renew`);

  world.sandbox.tokenError = undefined;
  await run('sync', '--strict');
  await run('alerts', 'test', '1');
  expect([receiver.events(), heartbeat.taken.length]).toEqual([
    ['opened grant_dead', 'resolved grant_dead', 'test'],
    2,
  ]);
  expect((await run('alerts', 'remove')).code).toBe(2);
  await run('alerts', 'remove', receiver.url);
  expect(JSON.parse((await run('alerts', 'list', '--json')).stdout)).toMatchObject([{ id: 2, format: 'heartbeat' }]);
  expect(JSON.stringify(outputs)).not.toContain(SECRET_PATH);
});

test('an alert outlives a sync that is killed while posting it, and two workers send it once', async () => {
  const world = await openWorld({ channels: [SMALL], owner: true, realTime: true });
  await world.sync();
  const receiver = await openReceiver();
  await world.json(['alerts', 'add', receiver.url]);
  world.sandbox.tokenError = 'invalid_grant';
  const sync = world.start(['sync']);
  receiver.answer = () => sync.child.kill('SIGKILL') && new Promise(() => {});
  await sync.ended;
  receiver.answer = () => [200];
  const workers = [world.start(['worker']), world.start(['worker'])];
  await expect.poll(() => workers.every(({ said }) => said.stderr.includes('is running'))).toBe(true);
  await expect.poll(receiver.events).toEqual(['opened grant_dead']);
  await world.rows('update pipeline.gaps set filled_at = now()');
  await expect.poll(receiver.events).toEqual(['opened grant_dead', 'resolved grant_dead']);
  expect(workers.map(({ said }) => said.stderr).join()).not.toContain(SECRET_PATH);
});

test('a sync that cannot start says so, tells of stale data, and calls no heartbeat', async () => {
  const world = await openWorld({ channels: [SMALL] });
  await world.sync();
  world.pass(Date.now() - world.now());
  const [receiver, heartbeat] = [await openReceiver(), await openReceiver()];
  await world.json(['alerts', 'add', receiver.url]);
  await world.json(['alerts', 'add', heartbeat.url, '--heartbeat']);
  expect((await world.run(['sync'], { YOUTUBE_API_KEY: '' })).code).toBe(2);
  expect([receiver.events(), heartbeat.taken]).toEqual([['opened needs_setup', 'opened stale'], []]);
  await world.json(['sync']);
  expect([receiver.events().slice(2).sort(), heartbeat.taken.length]).toEqual([
    ['resolved needs_setup', 'resolved stale'],
    1,
  ]);
});

test('a handle whose channel is missing goes on naming it, and the sync exits 0 with a problem', async () => {
  const world = await openWorld({ channels: [SMALL], realTime: true });
  await world.json(['sync', world.channel.handle]);
  world.sandbox.intercept = () => EMPTY_LIST;
  for (let run = 0; run < 2; run++)
    expect((await world.json(['sync', world.channel.handle])).channels).toMatchObject([
      { problems: [{ kind: 'empty_answer' }] },
    ]);
  world.sandbox.intercept = ({ name }) => (name === 'GET channelSections' ? PASSING_FAULTS.unavailable : undefined);
  expect((await world.run(['sync', world.channel.handle])).code).toBe(1);
  const [{ command }] = await world.rows('table reporting.problems');
  world.sandbox.intercept = () => undefined;
  expect((await world.run(command.split(' ').slice(1))).stdout).toMatch(UP_TO_DATE);
});

test('with 1,000 channels and every kind of problem, status fits a screen, and each cure is a whole command', async () => {
  const world = await openWorld({ channels: [] });
  await world.rows(`
    insert into pipeline.channels (channel_id, added_at)
    select 'UC' || lpad(n::text, 22, '0'), now() - interval '3 days' from generate_series(1, 1000) as n;
    insert into youtube.channels (channel_id, title, changed_at) select channel_id, 'Channel ' || channel_id, now() from pipeline.channels;
    insert into credentials.environment_owners values ('a', 'UC' || lpad('1', 22, '0'), now(), false), ('b', 'UCother', now(), true);
    insert into credentials.grants values ('UC' || lpad('11', 22, '0'), '', '{}', 'code', 'partner', now(), now() + interval '1 day');
    insert into pipeline.content_owners values ('partner', now());
    insert into pipeline.managed_channels (content_owner, channel_id, noticed_at, missing_since)
    values ('partner', 'UCnew', now(), null), ('partner', 'UC' || lpad('12', 22, '0'), null, now());
    insert into pipeline.webhooks (format, host, failing_since, failed_at, last_error) values ('json', 'example.com', now() - interval '1 day', now(), 'No.');
    insert into pipeline.resources (channel_id, resource, error, error_reason, failing_since)
    select channel_id, 'videos', 'Broken at ' || channel_id, case when channel_id ~ '0$' then 'NeedsSetup' end, now() from pipeline.channels where channel_id ~ '[05]$';
    insert into pipeline.rejected_items select 'UC' || lpad('9', 22, '0'), 'videos', n, 'odd', null, now() from generate_series(1, 50) as n;
    insert into pipeline.gaps (channel_id, resource, subject, reason, detail, missed_from, missed_until, noticed_at)
    select 'UC' || lpad(n::text, 22, '0'), resource, subject, reason, 'Why.', missed, missed, now() from (values
      (1, 'channel', 'owner', 'grantDead', null::timestamptz), (2, 'channel', 'owner', 'grantDead', null), (3, 'channel', 'owner', 'grantRefused', null),
      (4, 'reports', 'reportJobs', 'accessNotConfigured', null), (5, 'members', 'members', 'emptyAnswer', null), (6, 'channel', 'channel', 'channelNotFound', null),
      (7, 'members', 'members', 'forbidden', null), (8, 'live_chat', 'v from then', 'interrupted', now())
    ) as gap (n, resource, subject, reason, missed)`);
  const { code, stdout } = await world.run(['status']);
  expect([code, stdout.split('\n')[0]]).toEqual([
    0,
    '1,000 channels, 1,000 with a problem. Another problem concerns the whole warehouse.',
  ]);
  expect(stdout.trimEnd().split('\n').length).toBeLessThanOrEqual(24);

  const problems = await world.rows('select distinct on (kind, channel_id is null) kind, cure from reporting.problems');
  expect(new Set(problems.map(({ kind }) => kind))).toEqual(new Set(PROBLEM_KINDS));
  const withoutActions = (command) => [command.action(() => {}), ...command.commands.map(withoutActions)][0];
  for (const { cure } of problems) {
    const commands = [...cure.matchAll(/`tubewell ([^`]+)`/g)].map(([, command]) => command.split(' '));
    expect(commands.length, cure).toBeGreaterThan(0);
    for (const command of commands) await withoutActions(createProgram()).parseAsync(command, { from: 'user' });
  }
  expect((await world.json(['dismiss'])).dismissed).toHaveLength(7);
});

test('Ctrl-C says that a worker goes on, and cancel stops it and keeps the place', async () => {
  const world = await openWorld({ channels: [{ videos: 3, threads: 6000 }], realTime: true });
  const worker = world.start(['worker']);
  await expect.poll(() => worker.said.stderr).toContain('is running');
  world.sandbox.intercept = ({ name }) => (name === 'GET commentThreads' ? sleep(500) : undefined);
  const backfill = world.start(['backfill', world.channel.id]);
  await expect.poll(() => world.callsTo('GET commentThreads').length).toBeGreaterThan(3);
  backfill.child.kill('SIGINT');
  expect((await backfill.ended).stderr).toMatch(/goes on in the worker.*`tubewell cancel`/);
  expect(await world.json(['cancel'])).toMatchObject([{ channel_id: world.channel.id }]);
  const { temporal } = await world.engine();
  await temporal.client.workflow.getHandle(temporal.idOf('syncChannel', world.channel.id)).result();
  expect(await world.column('select status from pipeline.runs')).toEqual(['cancelled']);
  expect(world.callsTo('GET commentThreads').length).toBeLessThan(40);
  expect(await world.json(['cancel'])).toEqual([]);
  world.sandbox.intercept = () => undefined;
  await world.json(['sync']);
  await expectMirror(world, world.channel);
});

test('a service file has this home and these settings, no secret, and passes its checks', async () => {
  const world = await openWorld({ channels: [{ videos: 0, threads: 0 }], owner: true });
  world.folder = join(world.folder, `50% of "it's" $HOME & <more> \\x`);
  mkdirSync(world.folder);
  writeFileSync(join(world.folder, '.env'), `YOUTUBE_API_KEY=${world.env.YOUTUBE_API_KEY}\nTUBEWELL_LOG_LEVEL=warn\n`);
  const home = join(world.folder, 'home');
  const env = {
    TUBEWELL_HOME: home,
    YOUTUBE_DAILY_QUOTA: '777',
    HTTPS_PROXY: 'http://me:hunter2@127.0.0.1:1',
    TEMPORAL_API_KEY: 'temporal-key',
  };
  const [unit, agent] = [
    await world.run(['service', 'systemd', '--port', '9464'], env),
    await world.run(['service', 'launchd'], env),
  ];
  const { YOUTUBE_API_KEY, YOUTUBE_CLIENT_SECRET, YOUTUBE_REFRESH_TOKEN, DATABASE_URL } = world.env;
  for (const secret of [
    YOUTUBE_API_KEY,
    YOUTUBE_CLIENT_SECRET,
    YOUTUBE_REFRESH_TOKEN,
    DATABASE_URL,
    'hunter2',
    'temporal-key',
  ])
    expect(JSON.stringify([unit, agent])).not.toContain(secret);
  expect(unit.stderr).toMatch(/Put (?!.*YOUTUBE_API_KEY).*YOUTUBE_REFRESH_TOKEN.* in .*\.env/);
  expect(unit.stdout).toContain('Environment="YOUTUBE_DAILY_QUOTA=777"');
  expect(unit.stdout).not.toContain('TUBEWELL_LOG_LEVEL');

  const file = join(world.env.TUBEWELL_HOME, '..', 'tubewell.service');
  writeFileSync(file, unit.stdout);
  const verified = spawnSync('systemd-analyze', ['verify', file], { encoding: 'utf8' });
  expect([verified.error, verified.status, verified.stderr]).toEqual([undefined, 0, '']);

  const browser = await launchBrowser();
  world.scope.defer(() => browser.close());
  const readBack = (xml) => {
    const keys = [...new DOMParser().parseFromString(xml, 'application/xml').querySelectorAll('key')];
    return Object.fromEntries(keys.map((key) => [key.textContent, key.nextElementSibling.textContent]));
  };
  expect(await (await browser.newPage()).evaluate(readBack, agent.stdout)).toMatchObject({
    TUBEWELL_HOME: home,
    WorkingDirectory: world.folder,
    YOUTUBE_DAILY_QUOTA: '777',
  });
});
