import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { SetupError } from '../../common/errors.ts';
import { postgresTool } from '../../servers/postgres-program.ts';
import { serverMajor, viewAcross } from '../../warehouse/backup/catalogue.ts';
import { beginReading, copyOut, endReading } from '../../warehouse/backup/copy.ts';
import { lastMigration } from '../../warehouse/migrate.ts';
import type { Scope } from '../scope.ts';
import { type Connection, counting, type OnBytes } from './connection.ts';
import { type Format, withChecksum } from './file.ts';
import { pgDump, ToolFailed } from './tools.ts';

/** Writes the warehouse as of one moment. It is pg_dump's work if there is one and the backup need not be `isPortable`. */
export async function writeBackup(
  { signal, say }: Scope,
  { url, client, db }: Connection,
  path: string,
  isPortable: boolean,
  onBytes: OnBytes,
): Promise<Format> {
  const migration = await lastMigration(db);
  if (!migration) throw new SetupError('There is no warehouse here to back up. Check TUBEWELL_HOME and DATABASE_URL.');
  const stray = isPortable ? undefined : await viewAcross(db, 'ours');
  if (stray)
    say(
      `The view ${stray} reads another schema, without which pg_dump's file would not restore. So this backup is portable, and leaves that view out.`,
    );
  const tool = isPortable || stray ? undefined : postgresTool('pg_dump', await serverMajor(db));
  await beginReading(client);
  const dump = tool
    ? pgDump(tool, url, signal)
    : Readable.from(copyOut(client), { objectMode: false }).compose(createGzip({ level: 1 }));
  await pipeline(withChecksum(counting(dump, onBytes), migration), createWriteStream(path), { signal }).catch(
    (error) => {
      throw error instanceof ToolFailed
        ? new Error(`pg_dump failed: ${error.message}. Mend that, or add --portable to do without it.`)
        : error;
    },
  );
  await endReading(client);
  if ((await lastMigration(db)) !== migration)
    throw new Error('The warehouse was upgraded while the backup began. Run the command again.');
  return tool ? 'pg_dump' : 'copy';
}
