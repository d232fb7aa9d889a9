import { setTimeout as sleep } from 'node:timers/promises';
import { medianOf, threadsFor, withRig } from './rig.ts';

const ROUNDS = 7;
/** Lets the statistics bucket's limit per minute recover. */
const REST_MS = 6000;

async function idleSync({ run, calls }) {
  await sleep(REST_MS);
  const before = (await calls()).units;
  return { ...(await run('sync')), units: (await calls()).units - before };
}

/** Gives `work` all these warehouses at once, loaded and indexed, so that their runs can alternate. */
const withLoaded = ([first, ...others], work, rigs = []) =>
  first === undefined
    ? work(rigs)
    : withRig(
        { checkout: first.checkout, channels: [{ videos: first.videos, threads: threadsFor(200 * first.videos) }] },
        async (rig) => {
          await rig.run('sync', ...rig.ids);
          await rig.run('migrate');
          return withLoaded(others, work, [...rigs, rig]);
        },
      );

/** A sync with nothing new. With BENCH_AGAINST set to another built checkout, it measures both builds in turn. */
export async function idle() {
  const checkouts = ['.', process.env.BENCH_AGAINST ?? []].flat();
  const warehouses = checkouts.flatMap((checkout) => [500, 5000].map((videos) => ({ checkout, videos })));
  const runs = warehouses.map(() => []);
  await withLoaded(warehouses, async (rigs) => {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, rig] of rigs.entries()) runs[index].push(await idleSync(rig));
    }
  });
  return Promise.all(
    warehouses.map(async (warehouse, index) => {
      const times = runs[index].map(({ seconds }) => seconds);
      const [least, most] = [Math.min(...times), Math.max(...times)];
      return { ...warehouse, ...runs[index].at(-1), least, most, seconds: await medianOf(ROUNDS, () => times.pop()) };
    }),
  );
}
