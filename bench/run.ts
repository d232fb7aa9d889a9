// `npm run bench` runs every benchmark, and `npm run bench -- views help` only those named.

import { cpus, totalmem } from 'node:os';
import { backup, exported, oldReport, report } from './analysis.ts';
import { crowd } from './crowd.ts';
import { fleet } from './fleet.ts';
import { idle } from './idle.ts';
import { living } from './living.ts';
import * as loads from './loads.ts';
import { network } from './network.ts';
import { past } from './past.ts';
import { soak } from './soak.ts';
import { increment, views } from './views.ts';

const BENCHMARKS = {
  ...loads,
  idle,
  fleet,
  crowd,
  living,
  past,
  network,
  views,
  increment,
  export: exported,
  report,
  'old-report': oldReport,
  backup,
  soak,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !(name in BENCHMARKS));
if (unknown) throw new Error(`There is no benchmark ${unknown}. There are: ${Object.keys(BENCHMARKS).join(', ')}.`);

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`,
);
for (const name of names) {
  const figures = await BENCHMARKS[name]();
  console.log(`\n${name}`);
  console.table(
    JSON.parse(JSON.stringify(figures), (_key, value) =>
      typeof value === 'number' ? Number(value.toFixed(2)) : value,
    ),
  );
}
