import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { SetupError } from '../common/errors.ts';
import { embeddedPostgres } from '../servers/postgres.ts';
import { secretIn } from '../servers/secret-file.ts';
import { Vault } from '../warehouse/credentials/vault.ts';
import { type Db, openWarehouse, type Warehouse } from '../warehouse/database.ts';
import { migrate, type Upgrade } from '../warehouse/migrate.ts';
import { readSettings, setDailyQuota, setTimeZone } from '../warehouse/pipeline/settings.ts';
import { checkReachable } from '../warehouse/reachable.ts';
import { vacuumIfDue } from '../warehouse/vacuum.ts';
import { hasAnyChannel } from '../warehouse/youtube/videos.ts';
import type { Config } from './config.ts';
import { outlasting } from './outage.ts';
import type { Scope } from './scope.ts';

/** An open, migrated warehouse. It lasts as long as its scope. */
export interface Session extends Warehouse {
  scope: Scope;
  config: Config;
  vault: Vault;
  warehouseId: string;
  /** What opening it applied. */
  upgrade: Upgrade;
}

/** Starts the embedded Postgres, unless DATABASE_URL names another. It migrates nothing. */
export async function databaseUrl(scope: Scope): Promise<string> {
  const { DATABASE_URL, TUBEWELL_HOME } = scope.config;
  if (DATABASE_URL) return outlasting(scope, () => checkReachable(DATABASE_URL)).then(() => DATABASE_URL);
  const { server, url } = embeddedPostgres(TUBEWELL_HOME, scope);
  scope.defer(() => server.release());
  await server.acquire();
  return url();
}

async function applyTimeZone(db: Db, wanted: string, stored: string): Promise<void> {
  if (wanted.toLowerCase() === stored.toLowerCase() || (await setTimeZone(db, wanted))) return;
  throw new SetupError(
    `TUBEWELL_TIME_ZONE is "${wanted}", which is not a time zone's name. Use one such as Europe/Berlin.`,
  );
}

const placeOf = ({ DATABASE_URL, TUBEWELL_HOME }: Config) => (DATABASE_URL ? 'at DATABASE_URL' : `in ${TUBEWELL_HOME}`);

/** For a command whose answer would look the same from a mistyped home as from the right one. */
export async function openToRead(scope: Scope): Promise<Session> {
  const session = await openSession(scope);
  const setting = scope.config.DATABASE_URL ? 'DATABASE_URL' : 'TUBEWELL_HOME';
  if (!(await hasAnyChannel(session.db)))
    scope.say(
      `The warehouse ${placeOf(scope.config)} has no channel. If it should have, check ${setting}. Otherwise \`tubewell init\` sets one up.`,
    );
  return session;
}

export const secretKeyOf = (config: Config): string =>
  config.TUBEWELL_SECRET_KEY ?? secretIn(join(config.TUBEWELL_HOME, 'secret.key'));

export async function openSession(scope: Scope): Promise<Session> {
  const { config } = scope;
  const warehouse = openWarehouse(await databaseUrl(scope));
  const { db } = warehouse;
  scope.defer(warehouse.close);
  const upgrade = await outlasting(scope, () => migrate(db, scope.sayWaiting));
  if (upgrade.migrated[0]?.startsWith('0001'))
    scope.warn(`There was no warehouse ${placeOf(config)}, so a new one was made.`);
  if (!config.DATABASE_URL) await vacuumIfDue(db);
  const settings = await readSettings(db);
  if (config.TUBEWELL_TIME_ZONE) await applyTimeZone(db, config.TUBEWELL_TIME_ZONE, settings.time_zone);
  if (config.YOUTUBE_DAILY_QUOTA !== undefined) await setDailyQuota(db, config.YOUTUBE_DAILY_QUOTA);
  const key = () => createHash('sha256').update(secretKeyOf(config)).digest();
  return { ...warehouse, scope, config, vault: new Vault(key), warehouseId: settings.warehouse_id, upgrade };
}
