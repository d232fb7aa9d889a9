// A backup is a dump, followed by a line that names its last migration and holds its checksum. pg_restore never reads that far.

import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { codeOf, SetupError } from '../../common/errors.ts';

const MARK = '\nTubewell backup ';
const LAST_LINE = /^\nTubewell backup ([\w-]+) sha256:([\da-f]{64})\n$/;
const MOST_LAST_LINE_BYTES = 256;

export type Format = 'pg_dump' | 'copy';

export interface BackupFile {
  path: string;
  format: Format;
  /** The size of the dump, without the last line. */
  bytes: number;
  /** Undefined for a file that pg_dump wrote by itself, which has no such line. */
  migration: string | undefined;
}

export async function* withChecksum(dump: AsyncIterable<Buffer>, migration: string): AsyncIterable<Buffer> {
  const hash = createHash('sha256');
  for await (const chunk of dump) {
    hash.update(chunk);
    yield chunk;
  }
  yield Buffer.from(`${MARK}${migration} sha256:${hash.update(migration).digest('hex')}\n`);
}

export const dumpIn = ({ path, bytes }: Pick<BackupFile, 'path' | 'bytes'>): AsyncIterable<Buffer> =>
  createReadStream(path, { end: bytes - 1, highWaterMark: 2 ** 20 });

async function endsOf(path: string) {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const read = async (from: number) => {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(MOST_LAST_LINE_BYTES), 0, MOST_LAST_LINE_BYTES, from);
      return buffer.toString('latin1', 0, bytesRead);
    };
    return { size, head: await read(0), tail: await read(Math.max(0, size - MOST_LAST_LINE_BYTES)) };
  } finally {
    await file.close();
  }
}

export const damaged = (path: string, why: string) =>
  new SetupError(
    `${path} is cut short or damaged: ${why}. Nothing was restored. Copy the file again, or use an earlier backup.`,
  );

function notABackup(path: string, head: string): SetupError {
  const cure = head.includes('PostgreSQL database dump')
    ? "It is pg_dump's plain SQL: load it into an empty database with psql, and point DATABASE_URL at that."
    : 'Give a file that `tubewell backup --out tubewell.backup` or `pg_dump --format=custom` has written.';
  return new SetupError(`${path} is not a backup that can be restored. ${cure}`);
}

/** Reads the whole file, so that a damaged one is refused before the database is touched. */
export async function checkedBackup(path: string): Promise<BackupFile> {
  const { size, head, tail } = await endsOf(path).catch((error) => {
    throw new SetupError(
      `Cannot read ${path} (${codeOf(error)}). Give the name of a file that \`tubewell backup --out tubewell.backup\` has written.`,
    );
  });
  const format = head.startsWith('PGDMP') ? 'pg_dump' : head.startsWith('\x1f\x8b') ? 'copy' : undefined;
  const lastLine = tail.includes(MARK) ? tail.slice(tail.lastIndexOf(MARK)) : '';
  if (!format) throw lastLine ? damaged(path, 'its start is not that of a backup') : notABackup(path, head);
  const isCutInMark = [...MARK].some((_, length) => length > 1 && tail.endsWith(MARK.slice(0, length)));
  if (format === 'pg_dump' && !lastLine && !isCutInMark) return { path, format, bytes: size, migration: undefined };
  const [, migration, checksum] = lastLine.match(LAST_LINE) ?? [];
  if (!migration) throw damaged(path, 'it does not end in its checksum');
  const file = { path, format, bytes: size - lastLine.length, migration } as const;
  const hash = createHash('sha256');
  for await (const chunk of dumpIn(file)) hash.update(chunk);
  if (hash.update(migration).digest('hex') !== checksum) throw damaged(path, 'its checksum is wrong');
  return file;
}
