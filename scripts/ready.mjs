// Installs and builds, if that has not been done since the last change.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(...args) {
  // Its output goes to stderr, so that stdout holds only the command's result.
  const { status } = spawnSync('npm', args, { stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  console.error('Installing packages.');
  npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
}

const sources = JSON.parse(readFileSync('tsconfig.json', 'utf8')).include.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
);
if ([...sources, 'package-lock.json'].some((file) => changedAt(file) > changedAt('dist/workflow-bundle.js'))) {
  console.error('Building.');
  npm('run', '--silent', 'build');
}
