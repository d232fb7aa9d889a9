import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { refuse } from '../../sandbox/faults.ts';
import { signalProcess } from '../../servers/processes.ts';
import { stateOf } from '../support/servers-of.ts';

/** Past the heartbeat's timeout, so that Temporal gives the work to another. */
const FREEZE_MS = 13_000;

const kill = (world, name) => signalProcess(stateOf(world, name).server ?? {}, 'SIGKILL');
const childrenOf = (...commands) => commands.flatMap((each) => each?.child ?? []);

/** Each strikes while a call is in flight. `run` has the sync under way, and any recording or worker beside it. */
export const BLOWS = {
  killCommand: (_world, run) => childrenOf(run.sync, run.capture).map((child) => child.kill('SIGKILL')),
  killWorker(world, run) {
    run.worker?.child.kill('SIGKILL');
    run.worker = world.start(['worker']);
  },
  killPostgres: (world) => kill(world, 'postgres'),
  restartPostgres: (world) => signalProcess(stateOf(world, 'postgres').server ?? {}, 'SIGINT'),
  killTemporal: (world) => kill(world, 'temporal'),
  deleteTemporalStore(world) {
    kill(world, 'temporal');
    rmSync(join(world.env.TUBEWELL_HOME, 'temporal'), { recursive: true, force: true });
  },
  /** The frozen attempt times out, and later runs on beside its retry. */
  freeze(world, run) {
    const frozen = childrenOf(run.sync, run.capture, run.worker);
    for (const child of frozen) child.kill('SIGSTOP');
    run.others.push(world.start(['worker']));
    run.thawed = new Promise((thawed) =>
      setTimeout(() => thawed(frozen.map((child) => child.kill('SIGCONT'))), FREEZE_MS),
    );
  },
  expireAccessTokens: ({ sandbox }) => sandbox.accessTokens.clear(),
  expirePageTokens: ({ sandbox }) => Object.assign(sandbox.quirks, { tokenEpoch: sandbox.quirks.tokenEpoch + 1 }),
  refuseForQuota: (_world, run) => Object.assign(run, { nextFault: refuse(403, 'quotaExceeded') }),
};
