import { setTimeout as sleep } from 'node:timers/promises';
import { medianOf, withRig } from './rig.ts';

const SIZES = {
  '1 channel': { channels: [{ videos: 500, threads: 10_000 }], rounds: 9, restMs: 1500 },
  // The rest lets the statistics bucket's limit per minute recover.
  '200 channels': { channels: Array(200).fill({ videos: 50, threads: 100, playlists: 1 }), rounds: 3, restMs: 15_000 },
};

async function idleSync({ run, calls }, restMs) {
  await sleep(restMs);
  const before = (await calls()).units;
  return { ...(await run('sync')), units: (await calls()).units - before };
}

/** Gives `work` a loaded warehouse for each checkout, all at once, so that their runs can alternate. */
const withLoaded = ([checkout, ...others], channels, work, rigs = []) =>
  checkout === undefined
    ? work(rigs)
    : withRig({ channels, checkout }, async (rig) => {
        await rig.run('sync', ...rig.ids);
        return withLoaded(others, channels, work, [...rigs, rig]);
      });

/** A sync with nothing new. With BENCH_AGAINST set to another built checkout, it measures both builds in turn. */
export async function idle() {
  const checkouts = ['.', process.env.BENCH_AGAINST ?? []].flat();
  const figures = {};
  for (const [size, { channels, rounds, restMs }] of Object.entries(SIZES)) {
    const runs = checkouts.map(() => []);
    await withLoaded(checkouts, channels, async (rigs) => {
      for (let round = 0; round < rounds; round++) {
        for (const [index, rig] of rigs.entries()) runs[index].push(await idleSync(rig, restMs));
      }
    });
    for (const [index, checkout] of checkouts.entries()) {
      const times = runs[index].map(({ seconds }) => seconds);
      const [least, most] = [Math.min(...times), Math.max(...times)];
      const { peakMb, units } = runs[index][0];
      figures[`${size}, ${checkout}`] = {
        seconds: await medianOf(rounds, () => times.pop()),
        least,
        most,
        peakMb,
        units,
      };
    }
  }
  return figures;
}
