// Each seed loads a channel through real commands and embedded servers, while those are killed and the API misbehaves.
import { expect, inject, test } from 'vitest';
import { openSession } from '../../runtime/session.ts';
import { PASSING_FAULTS } from '../../sandbox/faults.ts';
import { Random } from '../../sandbox/random.ts';
import { expectLedgerCovers } from '../support/mirror.ts';
import { runningServers } from '../support/servers-of.ts';
import { openWorld } from '../support/world.ts';
import { BLOWS } from './blows.ts';
import { HARDSHIPS } from './hardships.ts';
import { beginRecording } from './recording.ts';

const FAULT_CHANCE = 0.08;

/** What a seed has in store. The first three deal everything between them. */
function deal(seed, random) {
  const hardship = HARDSHIPS[seed % HARDSHIPS.length];
  const all = Object.keys(BLOWS);
  const names = seed <= 3 ? all.filter((_, index) => index % 3 === seed - 1) : [1, 2, 3].map(() => random.pick(all));
  const apart = Math.floor(hardship.calls / names.length);
  const least = 2 + random.below(10);
  return {
    hardship,
    blows: new Map(names.map((name, index) => [1 + apart * index + random.below(apart), name])),
    // Each runs out before the load is done, and is then raised to the next.
    budgets: seed % 2 === 0 ? [least, least + 1 + random.below(14)] : [],
    hasChat: seed <= 3 ? seed === 1 : random.chance(0.4),
  };
}

async function survive(seed, { onTestFinished: whenFinished, onTestFailed }) {
  const random = new Random(seed);
  const { hardship, blows, budgets, hasChat } = deal(seed, random);
  const story = JSON.stringify({ hardship: hardship.begin.name, blows: [...blows], budgets, hasChat });
  const channels = [
    { seed, now: Date.now(), videos: 60, threads: 2000 },
    { seed: -seed, videos: 1, threads: 0 },
  ];
  const env = { TUBEWELL_HTTP_TIMEOUT_SECONDS: '2', YOUTUBE_DAILY_QUOTA: String(budgets[0] ?? '') };
  const world = await openWorld({ channels, owner: hardship.scopes, embedded: true, whenFinished, env });
  const { sandbox, channel } = world;
  const { onCall, check } = hardship.begin(world, random);
  const run = { others: [], worker: [...blows.values()].includes('killWorker') ? world.start(['worker']) : undefined };
  const recording = hasChat ? beginRecording(world, run) : undefined;
  // A seed does not fix the order of calls, so a failure may not come again.
  onTestFailed(() => {
    const lastCalls = sandbox.calls.slice(-20).map(({ name, at }) => `${new Date(at).toISOString()} ${name}`);
    console.error([story, run.sync?.said.stderr, run.capture?.said.stderr, ...lastCalls].join('\n'));
  });
  let calls = 0;
  sandbox.intercept = (call) => {
    BLOWS[blows.get(++calls)]?.(world, run);
    const passing = random.chance(FAULT_CHANCE) ? random.pick(Object.values(PASSING_FAULTS)) : undefined;
    const [lasting, struck] = [onCall(call), run.nextFault];
    run.nextFault = undefined;
    return struck ?? passing ?? lasting;
  };

  /** Runs `sync` again after each kill or pause, as an operator would. */
  const codes = [];
  async function syncUntil(wanted) {
    do {
      await recording?.resume();
      run.sync = world.start(['sync', channel.id]);
      const { code, stderr } = await run.sync.ended;
      expect([0, 75, null], `${story}: ${stderr}`).toContain(code);
      expect(codes.push(code), `${story}: ${codes}: ${stderr}`).toBeLessThan(10);
    } while (codes.at(-1) !== wanted);
  }
  for (const budget of budgets) {
    world.env.YOUTUBE_DAILY_QUOTA = String(budget);
    await syncUntil(75);
    for (const [key, units] of sandbox.charged)
      if (key.endsWith('shared')) expect(units, story).toBeLessThanOrEqual(budget);
  }
  world.env.YOUTUBE_DAILY_QUOTA = '';
  await syncUntil(0);
  await recording?.end();
  await run.thawed;
  expect(calls).toBeGreaterThanOrEqual(Math.max(...blows.keys()));
  sandbox.intercept = () => {};
  for (const { child, ended } of [run.worker ?? [], run.others].flat()) await (child.kill() && ended);

  world.session = await openSession(world.scope);
  await recording?.check();
  await check(async (intercept) => {
    const faultFree = await openWorld({ channels, owner: hardship.scopes, realTime: true, whenFinished });
    Object.assign(faultFree.channel, { jobs: channel.jobs, reports: channel.reports });
    if (intercept) faultFree.sandbox.intercept = intercept;
    await faultFree.sync();
    return faultFree;
  });
  await expectLedgerCovers(world);
  await world.scope.close();
  expect(runningServers(world)).toEqual([]);
}

const [from, until] = (process.env.TEST_SEEDS ?? (inject('isSoak') ? '1-200' : '1-3')).split('-').map(Number);
const seeds = Array.from({ length: (until ?? from) - from + 1 }, (_, index) => from + index);

test.concurrent.for(seeds)('nothing is lost or overspent with seed %d', { timeout: 280_000 }, survive);
