// The sandbox in a process of its own, so that making its answers takes none of the worker's time or memory.

import { once } from 'node:events';
import { DAY } from '../common/time.ts';
import { generateChannel } from '../sandbox/generate.ts';
import { listedComments } from '../sandbox/model.ts';
import { createNetwork, NETWORK_REPORTS, publishNetworkReports } from '../sandbox/network.ts';
import { REVENUE_SCOPES, Sandbox } from '../sandbox/sandbox.ts';
import { ownerEnv, serveSandbox } from '../sandbox/server.ts';

const [{ channels, latencyMs = 0, reportRows, networkRows, networkDays = 1, isOwned = reportRows > 0 }] = await once(
  process,
  'message',
);
const sandbox = new Sandbox(channels.map((options, index) => generateChannel({ seed: index + 1, ...options })));
sandbox.latencyMs = latencyMs;
const { env } = await serveSandbox(sandbox);
const [first] = sandbox.channels;

function* csv() {
  yield 'date,channel_id,video_id,country_code,views,watch_time_minutes\n';
  for (let row = 0; row < reportRows; row += 1000) yield `20260101,${first.id},video${row},US,12,34.5\n`.repeat(1000);
}
if (reportRows) first.reports.push({ id: 'large', typeId: 'channel_basic_a3', day: '2026-01-01', createdAt: 0, csv });

// A content owner of all the channels, with files of each type for `networkDays`. One of them has `networkRows` lines.
if (networkRows) {
  const network = createNetwork('partner', sandbox.channels, Date.now());
  sandbox.networks.push(network);
  for (const typeId of Object.keys(NETWORK_REPORTS))
    network.jobs.push({ id: typeId, typeId, createdAt: Date.now() - 3 * DAY });
  publishNetworkReports(network, sandbox.channels, Date.now());
  const days = [...new Set(network.reports.map(({ day }) => day))].slice(-networkDays);
  network.reports = network.reports.filter(({ day }) => days.includes(day));
  const large = network.reports.findLast(({ typeId }) => typeId === 'content_owner_basic_a4');
  large.csv = function* () {
    yield 'date,channel_id,video_id,claimed_status,uploader_type,country_code,views,engaged_views,watch_time_minutes,likes\n';
    for (let row = 0; row < networkRows; row += 1000) {
      const { id } = sandbox.channels[(row / 1000) % sandbox.channels.length];
      yield `${large.day.replaceAll('-', '')},${id},video${row},claimed,self,US,12,10,34.5,1\n`.repeat(1000);
    }
  };
}

process.on('message', ({ link }) =>
  process.send({
    units: sandbox.units,
    times: sandbox.calls.map(({ at }) => at),
    reporting: sandbox.calls.filter(({ name }) => name.includes(' v1/')).map(({ name, at }) => ({ name, at })),
    address: link && sandbox.consent(link, first, { contentOwner: 'partner' }),
  }),
);
process.on('disconnect', () => process.exit());
process.send({
  env: { ...env, ...(isOwned && ownerEnv(sandbox.grant(first, REVENUE_SCOPES))) },
  ids: sandbox.channels.map(({ id }) => id),
  comments: sandbox.channels.reduce((sum, { threads }) => sum + listedComments(threads).length, 0),
});
