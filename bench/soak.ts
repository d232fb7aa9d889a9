import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pRetry from 'p-retry';
import { MINUTE } from '../common/time.ts';
import { freePort } from '../servers/processes.ts';
import { temporalProgram } from '../servers/temporal-program.ts';
import { pruneRecords } from '../warehouse/pipeline/prune.ts';
import { residentMbOf, withRig } from './rig.ts';

/** Few and often, since a schedule's own history is cut only after some hundreds of runs. */
const CHANNELS = Array(3).fill({ videos: 10, threads: 20, playlists: 1, members: 5, superChats: 0 });
const SYNC_EVERY_SECONDS = 2;
const MINUTES = 30;
const SHOWN_EVERY_MINUTES = 3;

/** A Temporal that keeps a finished workflow for two minutes, where the embedded one keeps it for a day. */
async function forgetfulTemporal(folder) {
  const { path } = await temporalProgram(process.env.TEMPORAL_CLI_PATH, {
    say() {},
    signal: new AbortController().signal,
  });
  const [port, store] = [await freePort(), join(folder, 'store.db')];
  const settings = ['system.namespaceMinRetentionLocal="1m"', 'history.retentionTimerJitterDuration="1s"'];
  const server = spawn(
    path,
    [
      ...['server', 'start-dev', '--headless', '--ip=127.0.0.1', `--port=${port}`, `--db-filename=${store}`],
      ...['--sqlite-pragma=journal_mode=WAL', '--sqlite-pragma=synchronous=NORMAL'],
      ...settings.map((setting) => `--dynamic-config-value=${setting}`),
    ],
    { stdio: 'ignore', env: { ...process.env, TEMPORAL_VERSION_CHECK_DISABLED: '1' } },
  );
  const address = `127.0.0.1:${port}`;
  const shorten = ['operator', 'namespace', 'update', '--namespace=default', '--retention=2m', `--address=${address}`];
  await pRetry(() => execFileSync(path, shorten, { stdio: 'ignore' }), { retries: 20, factor: 1 });
  return { server, address, store };
}

/** Makes the pipeline's records two weeks older, so that half an hour covers more than a year. */
const AGEING = `
  update pipeline.runs set finished_at = finished_at - interval '14 days' where finished_at is not null;
  update pipeline.gaps set filled_at = filled_at - interval '14 days' where filled_at is not null;
  with moved as (delete from pipeline.quota_usage returning *)
  insert into pipeline.quota_usage select day - 14, channel_id, resource, method, bucket, calls, units from moved order by 1 on conflict do nothing`;

const SIZES = `
  select (select max(run_id)::int from pipeline.runs) as syncs,
    (select count(*) from pipeline.runs)::int + (select count(*) from pipeline.quota_usage)::int as "runsAndUsage",
    (select sum(pg_total_relation_size(oid))::float8 / 2 ^ 20 from pg_class where relkind = 'r' and relnamespace = 'pipeline'::regnamespace) as "pipelineMb"`;

async function runWorker({ ids, start, run, open }, temporal) {
  await run('sync', ...ids);
  const { pool, db } = await open();
  await pool.query(`update pipeline.schedules set every_seconds = ${SYNC_EVERY_SECONDS}, revision = gen_random_uuid()`);
  // Listing five types of report this often would pass the Reporting API's rate.
  await pool.query("update pipeline.channels set report_types = '{channel_basic}'");
  const worker = start(['worker']);
  worker.stderr.resume();
  const figures = {};
  try {
    for (let minute = 1; minute <= MINUTES; minute++) {
      await sleep(MINUTE);
      await pool.query(AGEING);
      await pruneRecords(db, new Date());
      const [sizes] = (await pool.query(SIZES)).rows;
      const row = {
        ...sizes,
        workerMb: residentMbOf(worker.pid),
        temporalStoreMb: statSync(temporal.store).size / 2 ** 20,
      };
      console.error(`Minute ${minute}: ${JSON.stringify(row)}`);
      if (minute % SHOWN_EVERY_MINUTES === 0) figures[`minute ${minute}`] = row;
    }
  } finally {
    worker.kill();
    await once(worker, 'close');
  }
  return figures;
}

/** One worker runs a few thousand scheduled syncs, one channel an owner's. What it uses should level off. */
export async function soak() {
  const folder = mkdtempSync(join(tmpdir(), 'tubewell-bench-'));
  const temporal = await forgetfulTemporal(folder);
  try {
    const options = { channels: CHANNELS, isOwned: true, env: { TEMPORAL_ADDRESS: temporal.address } };
    return await withRig(options, (rig) => runWorker(rig, temporal));
  } finally {
    temporal.server.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
