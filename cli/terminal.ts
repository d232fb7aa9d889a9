import { createInterface } from 'node:readline/promises';
import { SetupError } from '../common/errors.ts';

/** Control characters, and the overrides that make text read in another order than it is stored. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function pictureOf(character: string): string {
  const code = character.charCodeAt(0);
  return code < 32 ? String.fromCharCode(0x2400 + code) : '\ufffd';
}

/** One line that a terminal shows and does not obey. The characters in `kept` stay as they are. */
export const printable = (text: string, kept = ''): string =>
  text.replace(UNSAFE, (character) => (kept.includes(character) ? character : pictureOf(character)));

/** JSON leaves some control characters as they are, so they are escaped too. The value stays the same. */
export const escapeJson = (json: string): string =>
  json.replace(UNSAFE, (character) =>
    '\n\r\t'.includes(character) ? ' ' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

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
