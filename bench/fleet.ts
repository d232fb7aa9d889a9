import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { residentMbOf, withRig } from './rig.ts';

const CHANNEL = { videos: 10, threads: 20, playlists: 1, members: 0, superChats: 0 };

/** Watches `work`, and adds the most connections and the most memory of one worker that were seen meanwhile. */
async function watched({ pool }, workers, work) {
  const most = { connections: 0, workerMb: 0 };
  const ended = work.then(Boolean, Boolean);
  while (!(await Promise.race([ended, sleep(1000)]))) {
    const { rows } = await pool.query(
      "select count(*)::int from pg_stat_activity where backend_type = 'client backend'",
    );
    most.connections = Math.max(most.connections, rows[0].count - pool.totalCount);
    most.workerMb = Math.max(most.workerMb, ...workers.map(({ pid }) => residentMbOf(pid)));
  }
  return { ...(await work), ...most };
}

/** Two workers run throughout. The `sync` that asks for each round is the third. */
const roundsOf = (size) =>
  withRig({ channels: Array(size).fill(CHANNEL) }, async ({ folder, ids, comments, start, run, calls, open }) => {
    writeFileSync(join(folder, 'channels.txt'), ids.join('\n'));
    const session = await open();
    const workers = [1, 2].map(() => start(['worker']));
    const ended = workers.map((worker) => Promise.all([once(worker, 'close'), text(worker.stderr)]));
    try {
      const round = async (...args) => {
        const before = (await calls()).units;
        return { ...(await watched(session, workers, run('sync', ...args))), units: (await calls()).units - before };
      };
      const rounds = { 'first load': await round('--file', 'channels.txt'), 'nothing new': await round() };
      // Or the look-out would wait for the minute in which that round made its last statistics calls.
      await sleep(65_000);
      rounds['nothing new, --changed'] = await round('--changed');
      assert.equal((await session.pool.query('select count(*)::int from youtube.comments')).rows[0].count, comments);
      return Object.entries(rounds).map(([name, figures]) => [`${size} channels, ${name}`, figures]);
    } finally {
      for (const worker of workers) worker.kill();
      await Promise.all(ended);
    }
  });

export const fleet = async () => Object.fromEntries([...(await roundsOf(200)), ...(await roundsOf(2000))]);
