import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { forOtherTools } from '../../warehouse/address.ts';
import { SCHEMAS } from '../../warehouse/migrate.ts';

/** The tool ended with an error, which this has in its own words. */
export class ToolFailed extends Error {}

function start(path: string, args: string[], url: string | undefined, signal: AbortSignal) {
  const address = url ? new URL(forOtherTools(url)) : undefined;
  // Any user of the machine can read a program's arguments.
  const password = address && (address.searchParams.get('password') ?? decodeURIComponent(address.password));
  if (address) address.password = '';
  if (address?.searchParams.has('password')) address.searchParams.delete('password');
  const connection = address ? ['--no-password', `--dbname=${address.href.replaceAll('+', '%20')}`] : [];
  const env = {
    ...process.env,
    ...(password && { PGPASSWORD: password }),
    PGAPPNAME: 'tubewell backup',
    LC_MESSAGES: 'C',
  };
  const child = spawn(path, [...args, ...connection], { env, signal, windowsHide: true });
  const ended = Promise.all([text(child.stderr), once(child, 'close')]).then(([said, [code]]) => {
    // Later lines may quote a row.
    const [cause = 'it was stopped'] = said.match(/(?<=error: ).*/) ?? [];
    if (code !== 0) throw new ToolFailed(cause.trim().slice(0, 300));
  });
  ended.catch(() => {});
  return { child, ended };
}

/** pg_dump reads the whole warehouse as of one moment, and holds up no writer. */
export async function* pgDump(path: string, url: string, signal: AbortSignal): AsyncIterable<Buffer> {
  const args = ['--format=custom', '--compress=1', ...SCHEMAS.map((name) => `--schema=${name}`)];
  const { child, ended } = start(path, args, url, signal);
  try {
    yield* child.stdout;
    await ended;
  } finally {
    child.kill();
  }
}

async function feed(tool: ReturnType<typeof start>, dump: AsyncIterable<Buffer>): Promise<string> {
  // A tool that stops reading says why when it ends.
  const [said] = await Promise.all([text(tool.child.stdout), pipeline(dump, tool.child.stdin).catch(() => {})]);
  await tool.ended;
  return said;
}

/** What a dump holds, a line for each table, view and so on. */
export const pgList = (path: string, dump: AsyncIterable<Buffer>, signal: AbortSignal) =>
  feed(start(path, ['--list'], undefined, signal), dump);

/** It is one transaction. The roles of the old server may not be on the new one, so nothing is given to them. */
export const pgRestore = (path: string, url: string, dump: AsyncIterable<Buffer>, signal: AbortSignal) =>
  feed(start(path, ['--single-transaction', '--no-owner', '--no-privileges'], url, signal), dump);
