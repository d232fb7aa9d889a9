#!/usr/bin/env node
import { CommanderError } from 'commander';
import { createProgram } from './program/index.ts';

try {
  await createProgram().parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
