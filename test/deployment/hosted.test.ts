// A Postgres as providers run it: with TLS from an authority of their own, and behind PgBouncer.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parseConfig } from '../../runtime/config.ts';
import { Scope } from '../../runtime/scope.ts';
import { embeddedPostgres } from '../../servers/postgres.ts';
import { isListening } from '../../servers/processes.ts';
import { queryAt } from '../support/database.ts';
import { openWorld } from '../support/world.ts';

const folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
const scope = new Scope(parseConfig({ TUBEWELL_HOME: join(folder, 'home') }));
const inFolder = (name) => join(folder, name);
const ports = {};

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

function makeCertificate({ uid, gid }) {
  const request = (name, ...more) =>
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', `${name}.key`, '-out', `${name}.pem`, ...more],
      {
        cwd: folder,
        stdio: 'ignore',
      },
    );
  request('ca', '-subj', '/CN=Test authority');
  const signed = ['-CA', 'ca.pem', '-CAkey', 'ca.key', '-addext', 'basicConstraints=CA:FALSE'];
  request('server', '-subj', '/CN=db.test', '-addext', 'subjectAltName=DNS:db.test,DNS:localhost', ...signed);
  chownSync(inFolder('server.key'), uid, gid);
}

async function startPgBouncer(account) {
  ports.pooler = await freePort();
  const pool = (name, more) => `${name} = host=127.0.0.1 port=${ports.direct} dbname=hosted ${more}`;
  const pools = ['session', 'transaction', 'statement'].map((mode) => pool(mode, `pool_mode=${mode}`));
  const settings = [
    'listen_addr = 127.0.0.1',
    `listen_port = ${ports.pooler}`,
    'unix_socket_dir =',
    'auth_type = scram-sha-256',
  ];
  writeFileSync(inFolder('users.txt'), '"hosted" "hush"\n');
  writeFileSync(
    inFolder('pgbouncer.ini'),
    ['[databases]', ...pools, '[pgbouncer]', ...settings, 'auth_file = users.txt', ''].join('\n'),
  );
  const env = { PATH: [process.env.PATH, '/usr/sbin'].join(delimiter) };
  // It refuses to run as root.
  const pooler = spawn('pgbouncer', ['pgbouncer.ini'], { cwd: folder, env, stdio: 'ignore', ...account });
  await once(pooler, 'spawn');
  scope.defer(() => pooler.kill('SIGKILL'));
  while (!(await isListening(ports.pooler))) if (pooler.exitCode !== null) throw new Error('PgBouncer did not start.');
}

beforeAll(async () => {
  chmodSync(folder, 0o755);
  scope.defer(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const { server, url } = embeddedPostgres(scope.config.TUBEWELL_HOME, scope);
  scope.defer(() => server.release());
  await server.acquire();
  ports.direct = new URL(url()).port;
  const { uid, gid } = statSync(inFolder('home/postgres'));
  makeCertificate({ uid, gid });
  for (const statement of [
    "create role hosted login password 'hush'",
    'create database hosted owner hosted',
    `alter system set ssl_cert_file = '${inFolder('server.pem')}'`,
    `alter system set ssl_key_file = '${inFolder('server.key')}'`,
    'alter system set ssl = on',
    'select pg_reload_conf()',
  ])
    await queryAt(url(), statement);
  await startPgBouncer({ uid, gid });
});
afterAll(() => scope.close());

async function commandsAt(address) {
  const world = await openWorld({ channels: [{ videos: 60, threads: 1500 }], owner: true, realTime: true });
  return { ...world, run: (...args) => world.run(args, { DATABASE_URL: `postgresql://hosted:hush@${address}` }) };
}

describe('behind PgBouncer', () => {
  test('a pool in session mode migrates, syncs and answers', async () => {
    const { run, channel } = await commandsAt(`127.0.0.1:${ports.pooler}/session`);
    const synced = await run('sync', channel.id);
    expect([synced.code, synced.stderr.match(/away/)], synced.stderr).toEqual([0, null]);
    const { stdout } = await run(
      'query',
      'select count(*)::int from youtube.comments where parent_id is null',
      '--json',
    );
    expect(JSON.parse(stdout)).toEqual([{ count: 1500 }]);
    expect((await run('export', 'credentials.grants', '--out', 'grants.csv')).stderr).toContain('permission denied');
  });

  test.each([
    ['transaction', /in transaction or statement mode.*session mode/],
    ['statement', /in transaction or statement mode/],
    ['nothing', /no such database.*correct its name/],
  ])('the pool %s is refused with its cure', async (pool, cure) => {
    const { run } = await commandsAt(`127.0.0.1:${ports.pooler}/${pool}`);
    expect(await run('status')).toMatchObject({ code: 2, stderr: expect.stringMatching(cure) });
  });
});

describe('with a private certificate', () => {
  const [authority, named] = [`sslrootcert=${inFolder('ca.pem')}`, () => `localhost:${ports.direct}/hosted`];

  test.each([
    ['sslmode=require', /sslrootcert=.*sslmode=no-verify/],
    ['sslmode=verify-full&sslrootcert=system', /sslrootcert=\/path/],
    ['sslmode=require&sslrootcert=missing.pem', /Correct the path of sslrootcert/],
  ])('%s is refused with its cure, in one line', async (parameters, cure) => {
    const { code, stderr } = await (await commandsAt(`${named()}?${parameters}`)).run('status');
    expect([code, stderr.trim().split('\n'), stderr.includes('hush')]).toEqual([
      2,
      [expect.stringMatching(cure)],
      false,
    ]);
  });

  test.each([
    `sslmode=require&${authority}`,
    'sslmode=no-verify',
    `uselibpqcompat=true&sslmode=verify-ca&${authority}`,
  ])('the cure %s connects, encrypted and without a warning', async (parameters) => {
    const { run } = await commandsAt(`${named()}?${parameters}`);
    const { stdout, stderr } = await run('query', 'select ssl from pg_stat_ssl where pid = pg_backend_pid()', '--json');
    expect([stderr, JSON.parse(stdout)]).toEqual(['', [{ ssl: true }]]);
  });
});
