import { rmSync } from 'node:fs';
import { open, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { codeOf, SetupError } from '../common/errors.ts';

/** The mode of a file that holds secrets. */
export const OWNER_ONLY = 0o600;

const CURES: Record<string, string> = {
  ENOSPC: 'The disk is full: free some space, or give --out a file on another.',
  EISDIR: 'That is a folder: give --out the name of a file.',
  EBUSY: 'Close the program that has it open.',
};

const cannotWrite = (path: string, code = '') =>
  new SetupError(
    `Cannot write ${path} (${code}). ${CURES[code] ?? 'Give --out a file in a folder that exists and is yours.'}`,
  );

/**
 * Has `fill` write a draft beside the file, which takes the file's place only when it is whole. So a failure leaves
 * no half file, and an earlier one as it was. It keeps that one's mode, unless it is given another. Returns the file's full path.
 */
export async function replaceFile(out: string, fill: (draft: string) => Promise<void>, mode?: number): Promise<string> {
  const path = resolve(out);
  const earlier = await stat(path).catch(() => undefined);
  if (earlier?.isDirectory()) throw cannotWrite(path, 'EISDIR');
  // A device or a pipe cannot be replaced.
  if (earlier && !earlier.isFile()) return fill(path).then(() => path);
  const target = earlier ? await realpath(path) : path;
  const draft = join(dirname(target), `.tubewell-${process.pid}.part`);
  const discard = () => rmSync(draft, { force: true });
  try {
    await writeFile(draft, '', { mode: mode ?? earlier?.mode });
  } catch (error) {
    throw cannotWrite(path, codeOf(error));
  }
  process.once('exit', discard);
  try {
    await fill(draft);
    const written = await open(draft, 'r+');
    await written.sync().finally(() => written.close());
    await rename(draft, target);
    return path;
  } catch (error) {
    const { syscall = '', path: failedPath } = error as NodeJS.ErrnoException;
    const isOurs =
      failedPath === draft || (/write|fsync/.test(syscall) && /NOSPC|DQUOT|FBIG/.test(codeOf(error) ?? ''));
    throw isOurs ? cannotWrite(path, codeOf(error)) : error;
  } finally {
    discard();
    process.off('exit', discard);
  }
}
