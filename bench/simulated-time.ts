import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { admitChannels } from '../activities/channels/admit.ts';
import { parseConfig } from '../runtime/config.ts';
import { startEngine } from '../runtime/engine.ts';
import { Scope } from '../runtime/scope.ts';
import { Sandbox } from '../sandbox/sandbox.ts';
import { serveSandbox } from '../sandbox/server.ts';

/** The real workflows on embedded servers, in this process, so that the clock can be put forward. */
export async function withSimulatedTime(startAt, channelsAt, work) {
  const folder = mkdtempSync(join(tmpdir(), 'tubewell-bench-'));
  const clock = { now: Date.parse(startAt) };
  const sandbox = new Sandbox(channelsAt(clock.now), () => clock.now);
  const server = await serveSandbox(sandbox);
  const { TEMPORAL_CLI_PATH } = process.env;
  const scope = new Scope(parseConfig({ ...server.env, TEMPORAL_CLI_PATH, TUBEWELL_HOME: join(folder, 'home') }));
  try {
    const admit = (context) =>
      admitChannels(
        context,
        sandbox.channels.map(({ id }) => ({ kind: 'id', value: id })),
      );
    const engine = await startEngine(scope, admit, { now: () => new Date(clock.now) });
    return await work({ clock, sandbox, engine, pool: engine.session.pool });
  } finally {
    await scope.close();
    server.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
