import { createInterface } from 'node:readline/promises';
import { SetupError } from '../common/errors.ts';
import { escapeJson, printable } from '../common/printable.ts';

export const asJson = (value: unknown): string => escapeJson(JSON.stringify(value ?? null));

/** Writes a result, and waits until the reader has taken it. */
export const write = (text: string): Promise<void> =>
  new Promise((written) => process.stdout.write(text, () => written()));

let eraseProgress = () => {};

/** Lets live progress make way for other lines. */
export function whileShowingProgress(erase: () => void): void {
  eraseProgress = erase;
}

/** Progress and errors go to stderr. */
export function say(line: string): void {
  eraseProgress();
  process.stderr.write(`${printable(line)}\n`);
}

export interface Consent {
  yes?: boolean;
  dryRun?: boolean;
}

/** Shows what is about to happen, and returns only if the user agrees. */
export async function confirm(what: string[], { yes }: Consent): Promise<void> {
  for (const line of what) say(line);
  if (yes) return;
  if (!process.stdin.isTTY)
    throw new SetupError('Nothing was done: there is no terminal to ask on. Add --yes to go ahead.');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  terminal.on('SIGINT', () => terminal.close());
  const closed = new Promise<string>((resolve) => terminal.on('close', () => resolve('')));
  const answer = await Promise.race([terminal.question('Go ahead? [y/N] ').catch(() => ''), closed]);
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new Error('Nothing was done.');
}
