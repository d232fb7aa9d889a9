import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import copy from 'pg-copy-streams';
import { medianOf, secondsOf, threadsFor, withRig } from './rig.ts';

const LATENCY_MS = 100;

/** The baseline: the same rows into the same table, with nothing in between. */
async function rawCopySeconds({ pool }) {
  const client = await pool.connect();
  const chunks = [];
  for await (const chunk of client.query(copy.to('copy youtube.comments to stdout'))) chunks.push(chunk);
  await client.query('truncate youtube.comments');
  await client.query('checkpoint');
  const seconds = await secondsOf(() =>
    pipeline(Readable.from(chunks), client.query(copy.from('copy youtube.comments from stdin'))),
  );
  client.release();
  return seconds;
}

const firstLoad = (size) =>
  withRig(
    { channels: [{ videos: size / 200, threads: threadsFor(size) }] },
    async ({ ids, comments, run, calls, open }) => {
      const { seconds, peakMb } = await run('sync', ...ids);
      const { units } = await calls();
      const indexSeconds = (await run('migrate')).seconds;
      const session = await open();
      assert.equal((await session.pool.query('select count(*)::int from youtube.comments')).rows[0].count, comments);
      const tableMb = (await session.pool.query("select pg_total_relation_size('youtube.comments') / 2 ^ 20 as mb"))
        .rows[0].mb;
      await session.pool.query(
        'drop index youtube.comments_search, youtube.comments_by_channel, youtube.comments_by_video, youtube.comments_by_owner, youtube.comments_by_time, youtube.comments_by_author',
      );
      return {
        comments,
        units,
        seconds,
        perSecond: Math.round(comments / seconds),
        copySeconds: await rawCopySeconds(session),
        peakMb,
        tableMb,
        indexSeconds,
      };
    },
  );

export async function scale() {
  const [small, large] = [await firstLoad(100_000), await firstLoad(1_000_000)];
  return {
    '100,000': small,
    '1,000,000': large,
    ratio: { seconds: large.seconds / small.seconds, peakMb: large.peakMb / small.peakMb },
  };
}

export async function latency() {
  const channel = { videos: 200, threads: 10_000 };
  const load = (channels, latencyMs) =>
    withRig({ channels, latencyMs }, async ({ ids, run }) => {
      await run('migrate');
      return (await run('sync', ...ids)).seconds;
    });
  const startUp = await medianOf(3, () => load([{ videos: 1, threads: 0, playlists: 0 }], 0));
  // The look-up, each page of threads after the one before, and the last page's replies.
  const chain = ((2 + channel.threads / 100) * LATENCY_MS) / 1000;
  const one = await medianOf(3, () => load([channel], LATENCY_MS));
  const eight = await medianOf(3, () => load(Array(8).fill(channel), LATENCY_MS));
  return {
    '1 channel': { seconds: one, chain, startUp, timesChain: (one - startUp) / chain },
    '8 channels': { seconds: eight, timesOne: eight / one },
  };
}

export const help = () =>
  withRig({ channels: [] }, async ({ run }) => ({
    '--help': { seconds: await medianOf(9, async () => (await run('--help')).seconds) },
  }));

export const kill = () =>
  withRig({ channels: [{ videos: 100, threads: 20_000 }], latencyMs: 20 }, async ({ ids, start, run, calls }) => {
    const killed = start(['sync', ...ids]);
    while ((await calls()).units < 150) await sleep(20);
    killed.kill('SIGKILL');
    await once(killed, 'exit');
    await sleep(200);
    const began = Date.now();
    await run('sync');
    return { 'after kill -9': { secondsToFirstCall: ((await calls()).times.find((at) => at > began) - began) / 1000 } };
  });

export async function reports() {
  const load = (reportRows) =>
    withRig({ channels: [{ videos: 1, threads: 0 }], reportRows }, async ({ ids, run, open }) => {
      const figures = await run('sync', ...ids, '--only', 'reports');
      assert.equal(
        (await (await open()).pool.query('select count(*)::int from analytics.channel_basic')).rows[0].count,
        reportRows,
      );
      return figures;
    });
  return { '100,000 rows': await load(100_000), '1,000,000 rows': await load(1_000_000) };
}

/** The same load twice: into an empty warehouse, and then with every index to keep up. */
export async function second() {
  const channel = { videos: 500, threads: threadsFor(100_000) };
  const pair = () =>
    withRig({ channels: [channel, channel] }, async ({ ids, run }) => {
      const first = (await run('sync', ids[0])).seconds;
      await run('migrate');
      const second = (await run('sync', ids[1])).seconds;
      return { first, second, ratio: second / first };
    });
  return [await pair(), await pair(), await pair()];
}

/** What a command takes when the servers are already running. */
export const up = () =>
  withRig({ channels: [{ videos: 500, threads: 70_000 }] }, async ({ ids, start, run }) => {
    await run('sync', ...ids);
    await run('migrate');
    const running = start(['up']);
    running.stderr.resume();
    await sleep(8000);
    const timed = async (...args) => ({ seconds: await medianOf(9, async () => (await run(...args)).seconds) });
    const figures = {
      status: await timed('status'),
      query: await timed('query', 'select title from youtube.videos order by view_count desc limit 5'),
    };
    await Promise.all([once(running, 'close'), running.kill()]);
    return figures;
  });
