import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { Interrupted } from '../../runtime/scope.ts';

export const hasTerminal = (): boolean => Boolean(process.stdin.isTTY && process.stderr.isTTY);

/** Asks on the terminal. Ctrl-C and Ctrl-D stop the command, as they do between questions. */
export async function ask(question: string, { isSecret = false } = {}): Promise<string> {
  const output = isSecret ? new Writable({ write: (_typed, _encoding, done) => done() }) : process.stderr;
  const terminal = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  if (isSecret) process.stderr.write(`${question} `);
  terminal.on('SIGINT', () => terminal.close());
  const closed = new Promise<undefined>((resolve) => terminal.on('close', () => resolve(undefined)));
  const answer = await Promise.race([terminal.question(`${question} `).catch(() => undefined), closed]);
  terminal.close();
  if (isSecret || answer === undefined) process.stderr.write('\n');
  if (answer !== undefined) return answer.trim();
  process.emit('SIGINT', 'SIGINT');
  throw new Interrupted();
}

export async function wants(question: string, byDefault: boolean): Promise<boolean> {
  for (;;) {
    const answer = await ask(`${question} ${byDefault ? '[Y/n]' : '[y/N]'}`);
    if (/^(y|yes|n|no|)$/i.test(answer)) return answer ? /^y/i.test(answer) : byDefault;
  }
}
