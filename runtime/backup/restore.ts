import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, SetupError } from '../../common/errors.ts';
import { postgresTool } from '../../servers/postgres-program.ts';
import { analyseTables, grantAgain, serverMajor, somethingToLose } from '../../warehouse/backup/catalogue.ts';
import { copyIn } from '../../warehouse/backup/copy.ts';
import { outdateCopies } from '../../warehouse/change-log.ts';
import type { Db } from '../../warehouse/database.ts';
import { dropWarehouse, holdMigrationLock, isKnownMigration, lastMigration, migrate } from '../../warehouse/migrate.ts';
import { isWorkerRunning } from '../../warehouse/pipeline/schedules.ts';
import type { Scope } from '../scope.ts';
import { type Connection, counting, type OnBytes } from './connection.ts';
import { type BackupFile, damaged, dumpIn } from './file.ts';
import { pgList, pgRestore, ToolFailed } from './tools.ts';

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
      throw new SetupError(
        `${path} holds no Tubewell warehouse. Give a file that \`tubewell backup --out tubewell.backup\` has written.`,
      );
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
  await outdateCopies(db);
  await grantAgain(db, scope.sayWaiting);
  await analyseTables(db);
}
