import { Migrator, sql } from 'kysely';
import { codeOf, messageOf, SetupError } from '../common/errors.ts';
import { loadMigrations } from '../migrations/index.ts';
import type { Db } from './database.ts';
import { valuesOf } from './queries.ts';

async function appliedNames(db: Db): Promise<string[]> {
  try {
    return await valuesOf(db.selectFrom('pipeline.migrations').select('name'));
  } catch (error) {
    if (codeOf(error) === '42P01') return [];
    throw error;
  }
}

/** Brings the database up to date, in one transaction, and returns the names of the migrations that it ran. */
export async function migrate(db: Db): Promise<string[]> {
  const migrations = loadMigrations();
  const applied = await appliedNames(db);
  const unknown = applied.find((name) => !(name in migrations));
  if (unknown)
    throw new SetupError(
      `The database has migration ${unknown}, so it is newer than this Tubewell. Upgrade Tubewell; nothing was changed.`,
    );
  if (applied.length === Object.keys(migrations).length) return [];

  return db.connection().execute(async (connection) => {
    // kysely takes its own lock only after it has created its tables, which two first runs would race to do.
    await sql`select pg_advisory_lock(hashtext('tubewell migrate'))`.execute(connection);
    try {
      const { error, results = [] } = await new Migrator({
        db: connection,
        provider: { getMigrations: async () => migrations },
        migrationTableSchema: 'pipeline',
        migrationTableName: 'migrations',
        migrationLockTableName: 'migration_lock',
      }).migrateToLatest();
      if (!error) return results.map(({ migrationName }) => migrationName);
      const isSetup = ['42501', '42P06', '25006'].includes(codeOf(error) ?? '');
      throw isSetup
        ? new SetupError(
            `Cannot migrate: ${messageOf(error)}. Point DATABASE_URL at a writable database of Tubewell's own, as its owner.`,
          )
        : error;
    } finally {
      await sql`select pg_advisory_unlock(hashtext('tubewell migrate'))`.execute(connection);
    }
  });
}

/** Deletes everything and starts again. Only the demo does this, in a home of its own. */
export async function emptyWarehouse(db: Db): Promise<void> {
  await sql`drop schema youtube, analytics, reporting, credentials, pipeline cascade`.execute(db);
  await migrate(db);
}
