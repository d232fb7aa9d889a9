#!/usr/bin/env node
import { CommanderError } from 'commander';
import { createProgram } from './program/index.ts';

// Node 20 lacks it, and pg would then load all of Node's fetch to find out where it is running.
if (!('navigator' in globalThis)) Object.assign(globalThis, { navigator: { userAgent: 'Node.js/20' } });

try {
  await createProgram().parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
