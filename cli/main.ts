#!/usr/bin/env node
import { CommanderError } from 'commander';
import { escapeJson } from '../common/printable.ts';
import { withoutAddresses } from './program/declare.ts';
import { createProgram } from './program/index.ts';

// Node 20 lacks it, and pg would then load all of Node's fetch to find out where it is running.
if (!('navigator' in globalThis)) Object.assign(globalThis, { navigator: { userAgent: 'Node.js/20' } });

/** Commander may have stopped before it came to the option. What follows `--` is no option. */
const asksForJson = (words: string[]) => words.find((word) => word === '--json' || word === '--') === '--json';

function usageError({ code, message }: CommanderError): string {
  const cause = withoutAddresses(message)
    .replace(/^error: /, '')
    .replace(/\s*\n/g, ' ')
    .replace(/(?<![.)])$/, '.');
  return `${code === 'commander.help' ? 'Name a command.' : cause} Add --help to see the usage.`;
}

try {
  await createProgram().parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
  if (error.exitCode !== 0 && asksForJson(process.argv))
    process.stdout.write(`${escapeJson(JSON.stringify({ error: usageError(error) }))}\n`);
}
