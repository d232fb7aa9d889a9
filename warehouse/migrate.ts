import { type Migration, Migrator, sql } from 'kysely';
import pRetry from 'p-retry';
import { codeOf, messageOf, SetupError } from '../common/errors.ts';
import { LOCK_TIMEOUT, RETRIES } from '../common/policies.ts';
import { loadMigrations, withComments } from '../migrations/index.ts';
import { inDependencyOrder, loadViews, type Views } from '../views/index.ts';
import { isLockedOut, whoHolds } from './blockers.ts';
import { trackChanges } from './change-log.ts';
import { applyRules } from './credentials/row-rules.ts';
import type { Db } from './database.ts';
import { names, rowsOf } from './queries.ts';

/** The names of the migrations and of the views' files that were applied. */
export type Upgrade = Record<'migrated' | 'views', string[]>;

const IN_USE = 'Another session is using a table or view that Tubewell must change.';
const NEW_COLUMNS = `A view can gain columns only at its end. If the stored view is the wrong one, drop it, run "update pipeline.settings set view_digests = '{}'", and try again.`;
const isSetup = (error: unknown) => ['42501', '42P06', '25006'].includes(codeOf(error) ?? '');

type Applied = { names: string[]; settings?: { views_revision: number; view_digests: Record<string, string> } };

/** Every command asks, so this is one query. The settings come as JSON because an older database lacks those columns. */
async function readApplied(db: Db): Promise<Applied> {
  const query = sql<Applied>`
    select array(select name from pipeline.migrations) as names, (select to_json(s) from pipeline.settings as s) as settings`;
  const [applied] = await rowsOf(db, query).catch((error) => (codeOf(error) === '42P01' ? [] : Promise.reject(error)));
  return applied ?? { names: [] };
}

/** The files that differ from what was last applied. Undefined if this build has nothing to apply or to note. */
function changedViews({ settings }: Applied, { revision, files }: Views) {
  const changed = files.filter(({ name, digest }) => settings?.view_digests[name] !== digest);
  const stored = settings?.views_revision ?? 0;
  return stored < revision || (stored === revision && changed.length > 0) ? changed : undefined;
}

/** Postgres's words name neither the file nor the way out. */
function inFile(name: string, error: unknown): unknown {
  const advice = codeOf(error) === '42P16' ? NEW_COLUMNS : 'Correct that file.';
  return isLockedOut(error) || isSetup(error)
    ? error
    : new Error(`Cannot apply views/${name}.sql: ${messageOf(error)}. Nothing was changed. ${advice}`);
}

/** Each file says `create or replace`, which keeps the grants on a view, and the views that users have built on it. */
async function applyViews(trx: Db, views: Views): Promise<string[]> {
  const changed = changedViews(await readApplied(trx), views);
  if (!changed) return [];
  const ordered = inDependencyOrder(views.files).filter((file) => changed.includes(file));
  for (const { name, source } of ordered)
    await sql
      .raw(withComments(source))
      .execute(trx)
      .catch((error) => Promise.reject(inFile(name, error)));
  const view_digests = Object.fromEntries(views.files.map(({ name, digest }) => [name, digest]));
  await trx.updateTable('pipeline.settings').set({ views_revision: views.revision, view_digests }).execute();
  return ordered.map(({ name }) => name);
}

/** Triggers and row policies call functions that the views' files define, so they come after those. */
async function afterMigrations(trx: Db, views: Views): Promise<string[]> {
  const applied = await applyViews(trx, views);
  await trackChanges(trx);
  await applyRules(trx);
  return applied;
}

const migratorOf = (db: Db, migrations: Record<string, Migration>, disableTransactions = false) =>
  new Migrator({
    db,
    provider: { getMigrations: async () => migrations },
    migrationTableSchema: 'pipeline',
    migrationTableName: 'migrations',
    migrationLockTableName: 'migration_lock',
    disableTransactions,
  });

/** Makes the tables as they were after that migration, on a connection that is in a transaction. */
export async function migrateTo(trx: Db, name: string): Promise<void> {
  const { error } = await migratorOf(trx, loadMigrations(), true).migrateTo(name);
  if (error) throw error;
}

/** The last migration that the database has had. Undefined if it holds no warehouse. */
export const lastMigration = async (db: Db): Promise<string | undefined> => (await readApplied(db)).names.sort().at(-1);

export const isKnownMigration = (name: string): boolean => name in loadMigrations();

async function upgrade(connection: Db, views: Views): Promise<Upgrade> {
  let applied: string[] | undefined;
  // The views share the migrations' transaction, so that an upgrade happens whole or not at all.
  const migrations = loadMigrations(async (trx) => {
    applied = await afterMigrations(trx, views);
  });
  const { error, results = [] } = await migratorOf(connection, migrations).migrateToLatest();
  if (error) throw error;
  applied ??= await connection.transaction().execute((trx) => afterMigrations(trx, views));
  return { migrated: results.map(({ migrationName }) => migrationName), views: applied };
}

async function upgradeUnderLock(connection: Db, views: Views): Promise<Upgrade> {
  // kysely takes its own lock only after it has created its tables, which two first runs would race to do.
  await sql`select pg_advisory_lock(hashtext('tubewell migrate')); set lock_timeout = ${sql.lit(LOCK_TIMEOUT)}`.execute(
    connection,
  );
  try {
    return await upgrade(connection, views);
  } finally {
    await sql`reset lock_timeout; select pg_advisory_unlock(hashtext('tubewell migrate'))`.execute(connection);
  }
}

function explain(error: unknown): unknown {
  if (isLockedOut(error))
    return new Error(`${IN_USE} Nothing was changed. End that session, and run the command again.`);
  if (!isSetup(error)) return error;
  return new SetupError(
    `Cannot migrate: ${messageOf(error)}. Point DATABASE_URL at a writable database of Tubewell's own, as its owner.`,
  );
}

/** Repeats a change that gives way to other sessions, and says who they are. */
export const outwaitingReaders = <Result>(db: Db, sayWaiting: (line: string) => void, change: () => Promise<Result>) =>
  pRetry(change, {
    ...RETRIES.migration,
    async shouldRetry({ error }) {
      if (isLockedOut(error)) sayWaiting(`${IN_USE} Waiting for its transaction to end. ${await whoHolds(db)}`.trim());
      return isLockedOut(error);
    },
  }).catch((error) => Promise.reject(explain(error)));

/** Runs the migrations that are due, and then applies the views' files that have changed. */
export async function migrate(db: Db, sayWaiting = (_line: string) => {}, views = loadViews()): Promise<Upgrade> {
  const known = Object.keys(loadMigrations());
  const applied = await readApplied(db);
  const unknown = applied.names.find((name) => !known.includes(name));
  if (unknown)
    throw new SetupError(
      `The database has migration ${unknown}, so it is newer than this Tubewell. Upgrade Tubewell; nothing was changed.`,
    );
  if (applied.names.length === known.length && !changedViews(applied, views)) return { migrated: [], views: [] };

  return outwaitingReaders(db, sayWaiting, () =>
    db.connection().execute((connection) => upgradeUnderLock(connection, views)),
  );
}

export const SCHEMAS = ['youtube', 'analytics', 'reporting', 'credentials', 'pipeline'];

/** Keeps every other command from migrating until this connection ends. */
export const holdMigrationLock = (connection: Db) =>
  sql`select pg_advisory_lock(hashtext('tubewell migrate'))`.execute(connection);

export const dropWarehouse = (db: Db, sayWaiting = (_line: string) => {}) =>
  outwaitingReaders(db, sayWaiting, () =>
    db
      .transaction()
      .execute((trx) =>
        sql`set local lock_timeout = ${sql.lit(LOCK_TIMEOUT)}; drop schema if exists ${names(SCHEMAS)} cascade`.execute(
          trx,
        ),
      ),
  );

/** Deletes everything and starts again. Only the demo does this, in a home of its own. */
export async function emptyWarehouse(db: Db): Promise<void> {
  await dropWarehouse(db);
  await migrate(db);
}
