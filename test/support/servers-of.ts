import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRunning } from '../../servers/processes.ts';

/** What a home has on record about one of its embedded servers. */
export const stateOf = (world, name) => JSON.parse(readFileSync(join(world.env.TUBEWELL_HOME, `${name}.json`), 'utf8'));

export const runningServers = (world) =>
  ['postgres', 'temporal'].filter((name) => isRunning(stateOf(world, name).server ?? {}));
