// The sandbox in a process of its own, so that making its answers takes none of the worker's time or memory.
import { once } from 'node:events';
import { generateChannel } from '../sandbox/generate.ts';
import { listedComments } from '../sandbox/model.ts';
import { REVENUE_SCOPES, Sandbox } from '../sandbox/sandbox.ts';
import { ownerEnv, serveSandbox } from '../sandbox/server.ts';

const [{ channels, latencyMs = 0, reportRows, isOwned = reportRows > 0 }] = await once(process, 'message');
const sandbox = new Sandbox(channels.map((options, index) => generateChannel({ seed: index + 1, ...options })));
sandbox.latencyMs = latencyMs;
const { env } = await serveSandbox(sandbox);
const [first] = sandbox.channels;

function* csv() {
  yield 'date,channel_id,video_id,country_code,views,watch_time_minutes\n';
  for (let row = 0; row < reportRows; row += 1000) yield `20260101,${first.id},video${row},US,12,34.5\n`.repeat(1000);
}
if (reportRows) first.reports.push({ id: 'large', typeId: 'channel_basic_a3', day: '2026-01-01', createdAt: 0, csv });

process.on('message', () => process.send({ units: sandbox.units, times: sandbox.calls.map(({ at }) => at) }));
process.on('disconnect', () => process.exit());
process.send({
  env: { ...env, ...(isOwned && ownerEnv(sandbox.grant(first, REVENUE_SCOPES))) },
  ids: sandbox.channels.map(({ id }) => id),
  comments: sandbox.channels.reduce((sum, { threads }) => sum + listedComments(threads).length, 0),
});
