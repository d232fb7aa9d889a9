// Each seed loads a channel through real commands and embedded servers, while those are killed and the API misbehaves.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { openSession } from '../../runtime/session.ts';
import { PASSING_FAULTS, refuse } from '../../sandbox/faults.ts';
import { Random } from '../../sandbox/random.ts';
import { DATA_SCOPES } from '../../sandbox/sandbox.ts';
import { signalProcess } from '../../servers/processes.ts';
import { TABLE_NAMES } from '../../warehouse/youtube/tables.ts';
import { expectMirror } from '../support/mirror.ts';
import { runningServers, stateOf } from '../support/servers-of.ts';
import { openWorld } from '../support/world.ts';

const FAULT_CHANCE = 0.08;
/** Past the heartbeat's timeout, so that Temporal gives the work to another. */
const FREEZE_MS = 13_000;

const kill = (world, name) => signalProcess(stateOf(world, name).server, 'SIGKILL');

/** Each strikes while a call is in flight. `run` has the command under way, and any worker beside it. */
const BLOWS = {
  killCommand: (_world, run) => run.command.child.kill('SIGKILL'),
  killWorker(world, run) {
    run.worker?.child.kill('SIGKILL');
    run.worker = world.start(['worker']);
  },
  killPostgres: (world) => kill(world, 'postgres'),
  restartPostgres: (world) => signalProcess(stateOf(world, 'postgres').server, 'SIGINT'),
  killTemporal: (world) => kill(world, 'temporal'),
  deleteTemporalStore(world) {
    kill(world, 'temporal');
    rmSync(join(world.env.TUBEWELL_HOME, 'temporal'), { recursive: true, force: true });
  },
  /** The frozen attempt times out, and later runs on beside its retry. */
  freeze(world, run) {
    const frozen = [run.command, run.worker].flatMap((each) => each?.child ?? []);
    for (const child of frozen) child.kill('SIGSTOP');
    run.others.push(world.start(['worker']));
    run.thawed = new Promise((thawed) =>
      setTimeout(() => thawed(frozen.map((child) => child.kill('SIGCONT'))), FREEZE_MS),
    );
  },
  expireAccessTokens: ({ sandbox }) => sandbox.accessTokens.clear(),
  expirePageTokens: ({ sandbox }) => Object.assign(sandbox.quirks, { tokenEpoch: sandbox.quirks.tokenEpoch + 1 }),
  refuseForQuota: (_world, run) => Object.assign(run, { nextFault: refuse(403, 'quotaExceeded') }),
};

/** The tables' rows, without the times at which they were written. */
async function contentsOf({ column }) {
  const rows = TABLE_NAMES.map(
    (table) => `select '${table}' || (to_jsonb(t) - 'changed_at' - 'total_months')::text from youtube.${table} as t`,
  );
  return (await column(rows.join(' union all '))).sort();
}

async function survive(seed, { onTestFinished: whenFinished }) {
  const random = new Random(seed);
  const channels = [{ seed, now: Date.now(), videos: 60, threads: 2000 }];
  const world = await openWorld({
    channels,
    owner: DATA_SCOPES,
    embedded: true,
    whenFinished,
    env: { TUBEWELL_HTTP_TIMEOUT_SECONDS: '2' },
  });
  const { sandbox, channel } = world;
  const names = Object.keys(BLOWS);
  // The first three seeds deal every kind of blow between them.
  const dealt =
    seed <= 3 ? names.filter((_, index) => index % 3 === seed - 1) : [1, 2, 3].map(() => random.pick(names));
  const blows = new Map(dealt.map((name, index) => [1 + 11 * index + random.below(11), name]));
  const run = {
    others: [],
    worker: [...blows.values()].includes('killWorker')
      ? world.start(['worker'], { YOUTUBE_DAILY_QUOTA: '25' })
      : undefined,
  };
  let calls = 0;
  sandbox.intercept = () => {
    BLOWS[blows.get(++calls)]?.(world, run);
    const fault =
      run.nextFault ?? (random.chance(FAULT_CHANCE) ? random.pick(Object.values(PASSING_FAULTS)) : undefined);
    run.nextFault = undefined;
    return fault;
  };

  /** Runs `sync` again after each kill or pause, as an operator would. */
  const codes = [];
  async function syncUntil(isOver) {
    do {
      run.command = world.start(['sync', channel.id]);
      const { code, stderr } = await run.command.ended;
      codes.push(code);
      expect([0, 75, null], `${[...blows]}: ${stderr}`).toContain(code);
      expect(codes.length).toBeLessThan(10);
    } while (!isOver(codes.at(-1)));
  }
  if (seed % 2 === 0 || run.worker) {
    world.env.YOUTUBE_DAILY_QUOTA = '25';
    await syncUntil((code) => code === 75);
    expect(
      Math.max(...[...sandbox.charged].map(([key, units]) => (key.endsWith('shared') ? units : 0))),
    ).toBeLessThanOrEqual(25);
    world.env.YOUTUBE_DAILY_QUOTA = '';
  }
  await syncUntil((code) => code === 0);
  await run.thawed;
  expect(calls).toBeGreaterThanOrEqual(Math.max(...blows.keys()));
  sandbox.intercept = () => {};
  for (const { child, ended } of [run.worker ?? [], run.others].flat()) await (child.kill() && ended);

  world.session = await openSession(world.scope);
  const faultFree = await openWorld({ channels, owner: DATA_SCOPES, realTime: true, whenFinished });
  await faultFree.sync();
  await expectMirror(world, channel);
  expect(await contentsOf(world)).toEqual(await contentsOf(faultFree));
  const ledger = new Map(
    (await world.rows("select day || ' ' || bucket as key, units from pipeline.quota_ledger")).map(({ key, units }) => [
      key,
      units,
    ]),
  );
  for (const [key, units] of sandbox.charged) expect(ledger.get(key)).toBeGreaterThanOrEqual(units);
  await world.scope.close();
  expect(runningServers(world)).toEqual([]);
}

const [from, until] = (process.env.TEST_SEEDS ?? (inject('isSoak') ? '1-200' : '1-3')).split('-').map(Number);
const seeds = Array.from({ length: (until ?? from) - from + 1 }, (_, index) => from + index);

test.concurrent.for(seeds)('nothing is lost or overspent with seed %d', { timeout: 280_000 }, survive);

test.concurrent('a kill makes the next sync repeat at most 25 units', async ({ onTestFinished: whenFinished }) => {
  const channels = [{ now: Date.now(), videos: 100, threads: 8000 }];
  const world = await openWorld({ channels, realTime: true, whenFinished });
  const killed = world.start(['sync', world.channel.id]);
  world.sandbox.intercept = () => {
    if (world.sandbox.units >= 90) killed.child.kill('SIGKILL');
  };
  expect((await killed.ended).code).toBeNull();
  await world.json(['sync']);
  await expectMirror(world, world.channel);
  expect(world.sandbox.units).toBeLessThanOrEqual(
    (await (await openWorld({ channels, whenFinished })).sync()).charged + 25,
  );
});
