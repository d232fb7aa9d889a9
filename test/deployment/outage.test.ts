import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'vitest';
import { expectMirror } from '../support/mirror.ts';
import { openTransaction } from '../support/open-transaction.ts';
import { openWorld } from '../support/world.ts';

/** Stands before a server, and can be cut so that the server seems to be away. */
async function gateTo(target) {
  const sockets = new Set();
  const server = createServer((socket) => {
    const upstream = connect(Number(target.port), target.hostname);
    for (const each of [socket, upstream]) sockets.add(each.setNoDelay().on('error', () => {}));
    socket.pipe(upstream).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const cut = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { port, cut, mend: () => server.listen(port, '127.0.0.1') };
}

/** Copies of one template share their tables' ids, so the database is named too. */
const WAITING_TO_TIDY = `pg_locks join pg_database db on db.oid = database
  where datname = current_database() and not granted and relation = 'credentials.invitations'::regclass`;

test.concurrent.for([
  ['Postgres', 'DATABASE_URL'],
  ['Temporal', 'TEMPORAL_ADDRESS'],
])(
  'while %s is away, sync and a worker each say so once, and go on',
  async ([server, variable], { expect, onTestFinished }) => {
    const world = await openWorld({
      channels: [{ videos: 6, threads: 600 }],
      realTime: true,
      whenFinished: onTestFinished,
    });
    const address = world.env[variable];
    const target = new URL(address.includes('://') ? address : `http://${address}`);
    const gate = await gateTo(target);
    const env = { [variable]: address.replace(`:${target.port}`, `:${gate.port}`) };
    // A worker begins by tidying. A lock on a table that it prunes keeps that under way when the server goes.
    const holder = await openTransaction(world, 'lock credentials.invitations in share mode');
    const worker = world.start(['worker'], env);
    await expect.poll(() => worker.said.stderr).toContain('The worker is running');
    await expect.poll(() => world.count(WAITING_TO_TIDY)).toBeGreaterThan(0);
    world.sandbox.intercept = (call) => (call === world.callsTo('GET commentThreads')[2] ? gate.cut() : undefined);
    const sync = world.start(['sync', world.channel.id], env);

    const notice = `${server} is away. Waiting for it: the work goes on when it is back.`;
    for (const { said } of [sync, worker]) await expect.poll(() => said.stderr).toContain(notice);
    await sleep(2000);
    await holder.query('commit');
    gate.mend();
    const { code, stderr } = await sync.ended;
    expect([code, stderr.split('\n').filter((line) => line && !line.startsWith(world.channel.title))]).toEqual([
      0,
      [notice],
    ]);
    await expectMirror(world, world.channel);

    worker.child.kill();
    const logged = (await worker.ended).stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    // An attempt that outlived its heartbeat is told so afterwards, which is no part of the outage.
    const warnings = logged.filter(({ level, msg }) => level !== 'info' && !/not found/.test(msg));
    expect(
      warnings.map(({ msg }) => msg),
      JSON.stringify(warnings),
    ).toEqual([notice]);
    gate.cut();
  },
);
