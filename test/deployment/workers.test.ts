import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { addRequests } from '../../warehouse/pipeline/runs.ts';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const logOf = ({ said }) =>
  said.stderr
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

test('three workers, run as Compose runs them, share 200 channels and a budget that runs out', async () => {
  const channels = Array.from({ length: 200 }, (_, index) => ({
    videos: 2,
    threads: index < 2 ? 3000 : 5,
    playlists: 0,
    members: 0,
    superChats: 0,
  }));
  const world = await openWorld({ channels, realTime: true });
  const { channelIds } = await world.register();
  await world.rows('delete from pipeline.schedules');
  await addRequests(world.db, channelIds, { kind: 'sync', only: ['videos', 'comments'] });
  await world.rows("update pipeline.requests set requested_at = now() - interval '1 minute'");
  const [command] = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true }).services.worker.command;
  const workers = [1, 2, 3].map(() => world.start([command], { YOUTUBE_DAILY_QUOTA: '720' }));
  const settled = "pipeline.runs where status in ('done', 'paused')";
  await expect.poll(() => world.count(settled), { timeout: 150_000, interval: 500 }).toBe(200);

  expect(world.sandbox.units).toBeLessThanOrEqual(720);
  expect(world.sandbox.units).toBeGreaterThan(700);
  expect(await world.value("select sum(units)::int from pipeline.quota_ledger where bucket = 'shared'")).toBe(
    world.sandbox.units,
  );
  // The two large channels came first, and did not take the small ones' share.
  const paused = await world.column("select channel_id from pipeline.runs where status = 'paused'");
  expect(paused.sort()).toEqual(channelIds.slice(0, 2).sort());
  await expectMirror(world, { ...world.sandbox.channels[199], sections: [] });

  for (const worker of workers) {
    const { monitoringUrl } = logOf(worker).find(({ msg }) => msg === 'The worker is running');
    expect(await (await fetch(`${monitoringUrl}/healthz`)).json()).toEqual({
      database: true,
      temporal: true,
      worker: true,
    });
    const metrics = await (await fetch(`${monitoringUrl}/metrics`)).text();
    // A large channel's last units may go to its comments before its videos, so the number varies.
    const lookUps = world.callsTo('GET videos').length;
    expect(metrics).toContain(`tubewell_quota_units{bucket="shared",method="videos.list"} ${lookUps}\n`);
    expect(metrics).toContain('tubewell_channels{status="paused"} 2\n');
    worker.child.kill('SIGTERM');
  }
  expect((await Promise.all(workers.map(({ ended }) => ended))).map(({ code }) => code)).toEqual([0, 0, 0]);
});
