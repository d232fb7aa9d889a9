import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { sql } from 'kysely';
import { SetupError } from '../common/errors.ts';
import { embeddedPostgres } from '../servers/postgres.ts';
import { secretIn } from '../servers/secret-file.ts';
import { Vault } from '../warehouse/credentials/vault.ts';
import { checkReachable, type Db, openWarehouse, readSettings, rowsOf, type Warehouse } from '../warehouse/database.ts';
import { migrate } from '../warehouse/migrate.ts';
import { vacuumIfDue } from '../warehouse/vacuum.ts';
import { setTimeZone } from '../warehouse/youtube/statistics.ts';
import type { Config } from './config.ts';
import type { Scope } from './scope.ts';

/** An open, migrated warehouse. It lasts as long as its scope. */
export interface Session extends Warehouse {
  scope: Scope;
  config: Config;
  vault: Vault;
  warehouseId: string;
  /** The migrations that opening it ran. */
  migrated: string[];
}

async function databaseUrl(scope: Scope): Promise<string> {
  const { DATABASE_URL, TUBEWELL_HOME } = scope.config;
  if (DATABASE_URL) return checkReachable(DATABASE_URL).then(() => DATABASE_URL);
  const { server, url } = embeddedPostgres(TUBEWELL_HOME);
  scope.defer(() => server.release());
  await server.acquire();
  return url();
}

async function applyTimeZone(db: Db, wanted: string, stored: string): Promise<void> {
  if (wanted.toLowerCase() === stored.toLowerCase()) return;
  // Only names: Postgres reads an offset such as UTC+2 with its sign reversed.
  const [zone] = await rowsOf(
    db,
    sql<{ name: string }>`select name from pg_timezone_names where lower(name) = lower(${wanted})`,
  );
  if (!zone)
    throw new SetupError(
      `TUBEWELL_TIME_ZONE is "${wanted}", which is not a time zone's name. Use one such as Europe/Berlin.`,
    );
  await setTimeZone(db, zone.name);
}

export async function setDailyQuota(db: Db, daily_quota: number): Promise<void> {
  await db.updateTable('pipeline.settings').set({ daily_quota }).where('daily_quota', '<>', daily_quota).execute();
}

export async function openSession(scope: Scope): Promise<Session> {
  const { config } = scope;
  const warehouse = openWarehouse(await databaseUrl(scope));
  const { db } = warehouse;
  scope.defer(warehouse.close);
  const migrated = await migrate(db);
  if (!config.DATABASE_URL) await vacuumIfDue(db);
  const settings = await readSettings(db);
  if (config.TUBEWELL_TIME_ZONE) await applyTimeZone(db, config.TUBEWELL_TIME_ZONE, settings.time_zone);
  if (config.YOUTUBE_DAILY_QUOTA !== undefined) await setDailyQuota(db, config.YOUTUBE_DAILY_QUOTA);
  const key = () =>
    createHash('sha256')
      .update(config.TUBEWELL_SECRET_KEY ?? secretIn(join(config.TUBEWELL_HOME, 'secret.key')))
      .digest();
  return { ...warehouse, scope, config, vault: new Vault(key), warehouseId: settings.warehouse_id, migrated };
}
