import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import type pg from 'pg';
import { messageOf, SetupError } from '../../common/errors.ts';
import { postgresTool } from '../../servers/postgres-program.ts';
import {
  analyseTables,
  grantToAnalyst,
  serverMajor,
  somethingToLose,
  viewAcross,
} from '../../warehouse/backup/catalogue.ts';
import { beginReading, copyIn, copyOut } from '../../warehouse/backup/copy.ts';
import { connect, type Db, kyselyOnClient } from '../../warehouse/database.ts';
import { dropWarehouse, holdMigrationLock, isKnownMigration, lastMigration, migrate } from '../../warehouse/migrate.ts';
import { isWorkerRunning } from '../../warehouse/pipeline/schedules.ts';
import type { Scope } from '../scope.ts';
import { databaseUrl } from '../session.ts';
import { type BackupFile, damaged, dumpIn, type Format, withChecksum } from './file.ts';
import { pgDump, pgList, pgRestore, ToolFailed } from './tools.ts';

export interface Connection {
  url: string;
  client: pg.Client;
  db: Db;
}

/** Is told how many bytes have passed so far. */
type OnBytes = (bytes: number) => void;

/** The database as it is, since a backup is often made in order to have it as it was before an upgrade. */
export async function openUnmigrated(scope: Scope): Promise<Connection> {
  const url = await databaseUrl(scope);
  const client = await connect(url, 'tubewell backup');
  scope.defer(() => client.end());
  return { url, client, db: kyselyOnClient(client) };
}

async function* counting(chunks: AsyncIterable<Buffer>, onBytes: OnBytes): AsyncIterable<Buffer> {
  let bytes = 0;
  for await (const chunk of chunks) {
    yield chunk;
    bytes += chunk.length;
    onBytes(bytes);
  }
}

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
  await client.query('commit');
  if ((await lastMigration(db)) !== migration)
    throw new Error('The warehouse was upgraded while the backup began. Run the command again.');
  return tool ? 'pg_dump' : 'copy';
}

const tooNew = (path: string) =>
  new SetupError(`${path} is from a newer Tubewell than this one. Upgrade Tubewell; nothing was restored.`);

async function checkEmpty(db: Db): Promise<void> {
  const held = await somethingToLose(db);
  if (held)
    throw new SetupError(
      `This warehouse is in use, as ${held} shows, and a restore never overwrites one. Set TUBEWELL_HOME to a new folder, or DATABASE_URL to an empty database.`,
    );
  if (await isWorkerRunning(db))
    throw new SetupError(
      'A worker is running on this database. Stop `tubewell up` and any workers, and run the command again.',
    );
}

async function restoreDump(
  { signal, sayWaiting }: Scope,
  { url, db }: Connection,
  file: BackupFile,
  dump: AsyncIterable<Buffer>,
) {
  const { path, migration } = file;
  const major = await serverMajor(db);
  const tool = postgresTool('pg_restore', major);
  if (!tool)
    throw new SetupError(
      `${path} needs pg_restore ${major}, which was not found. Install Postgres ${major}'s client programs, or make the backup again with --portable.`,
    );
  try {
    if (!/ TABLE DATA pipeline migrations /.test(await pgList(tool, dumpIn(file), signal)))
      throw new SetupError(`${path} holds no Tubewell warehouse. Give a file that \`tubewell backup\` has written.`);
    await dropWarehouse(db, sayWaiting);
    await pgRestore(tool, url, dump, signal);
  } catch (error) {
    if (!(error instanceof ToolFailed)) throw error;
    // A file with a checksum is known to be whole.
    const isDamaged =
      !migration && /input file|end of file|compress|archive|data block|entry ID|out of memory/i.test(error.message);
    if (isDamaged) throw damaged(path, error.message);
    const cure = /unsupported version|transaction_timeout/.test(error.message)
      ? 'It is from a newer Postgres than this one, so make the backup again with --portable.'
      : 'Mend that, and run the command again.';
    throw new SetupError(`pg_restore failed: ${error.message}. Nothing was restored. ${cure}`);
  }
}

/** Brings a backup into a database that holds no data, and up to date. If that fails, nothing of it is left. */
export async function restoreBackup(
  scope: Scope,
  connection: Connection,
  file: BackupFile,
  onBytes: OnBytes,
): Promise<void> {
  const { client, db } = connection;
  const { path, format, migration } = file;
  if (migration && !isKnownMigration(migration)) throw tooNew(path);
  // Before the wait for the lock, so that a refusal is prompt, and after it, when no other restore can be under way.
  await checkEmpty(db);
  await holdMigrationLock(db);
  await checkEmpty(db);
  const dump = counting(dumpIn(file), onBytes);
  if (format === 'pg_dump') await restoreDump(scope, connection, file, dump);
  else {
    await dropWarehouse(db, scope.sayWaiting);
    await copyIn(client, migration ?? '', Readable.from(dump, { objectMode: false }).compose(createGunzip())).catch(
      (error) => {
        throw new Error(`The restore failed: ${messageOf(error)}. Nothing was restored.`, { cause: error });
      },
    );
  }
  try {
    if (!isKnownMigration((await lastMigration(db)) ?? '')) throw tooNew(path);
    await migrate(db, scope.sayWaiting);
  } catch (error) {
    await dropWarehouse(db, scope.sayWaiting);
    throw error;
  }
  await grantToAnalyst(db);
  await analyseTables(db);
}
