import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { rowsOf } from '../queries.ts';
import { refreshVideoDays } from '../youtube/statistics.ts';

export const readSettings = (db: Db) => db.selectFrom('pipeline.settings').selectAll().executeTakeFirstOrThrow();

export async function setDailyQuota(db: Db, daily_quota: number): Promise<void> {
  await db.updateTable('pipeline.settings').set({ daily_quota }).where('daily_quota', '<>', daily_quota).execute();
}

/** Days follow the time zone, so those that are materialised are worked out again. False if it is no zone's name. */
export async function setTimeZone(db: Db, name: string): Promise<boolean> {
  // Only names: Postgres reads an offset such as UTC+2 with its sign reversed.
  const named = sql<{ name: string }>`select name from pg_timezone_names where lower(name) = lower(${name})`;
  const [zone] = await rowsOf(db, named);
  if (!zone) return false;
  await db.transaction().execute(async (trx) => {
    await sql`truncate pipeline.video_days`.execute(trx);
    await trx.updateTable('pipeline.settings').set({ time_zone: zone.name }).execute();
    await refreshVideoDays(trx.selectFrom('pipeline.video_checks'));
  });
  return true;
}
