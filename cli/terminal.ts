import { createInterface } from 'node:readline/promises';
import { SetupError } from '../common/errors.ts';
import { escapeJson, printable } from '../common/printable.ts';

export const asJson = (value: unknown): string => escapeJson(JSON.stringify(value ?? null));

/** Writes a result, and waits until the reader has taken it. */
export const write = (text: string): Promise<void> =>
  new Promise((written) => process.stdout.write(text, () => written()));

export const writeLines = (lines: string[]): Promise<void> =>
  write(lines.map((line) => `${printable(line)}\n`).join(''));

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

/** Asks a question on the terminal. Enter alone gives `byDefault`, and Ctrl-C or Ctrl-D gives no. */
export async function agrees(question: string, byDefault = false): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  terminal.on('SIGINT', () => terminal.close());
  const closed = new Promise<string>((resolve) => terminal.on('close', () => resolve('no')));
  const answer = await Promise.race([
    terminal.question(`${question} ${byDefault ? '[Y/n]' : '[y/N]'} `).catch(() => 'no'),
    closed,
  ]);
  terminal.close();
  return answer.trim() ? /^y(es)?$/i.test(answer.trim()) : byDefault;
}

/** Shows what is about to happen, and returns only if the user agrees. */
export async function confirm(what: string[], { yes }: Consent): Promise<void> {
  for (const line of what) say(line);
  if (yes) return;
  if (!process.stdin.isTTY)
    throw new SetupError('Nothing was done: there is no terminal to ask on. Add --yes to go ahead.');
  if (!(await agrees('Go ahead?'))) throw new Error('Nothing was done.');
}

/** What is pasted into the terminal, up to an empty line, since a long address may come in several. */
export async function pasted(request: string): Promise<string> {
  say(`${request} Then press Enter on an empty line.`);
  const lines: string[] = [];
  const terminal = createInterface({ input: process.stdin, output: process.stderr, prompt: '', historySize: 0 });
  terminal.on('SIGINT', () => terminal.close());
  for await (const line of terminal) {
    if (!line.trim() && lines.length > 0) break;
    if (line.trim()) lines.push(line);
  }
  terminal.close();
  return lines.join('\n');
}
