import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { rowsOf, valuesOf } from '../queries.ts';
import { refreshVideoDays } from '../youtube/statistics.ts';
import { addRequests } from './runs.ts';

export const readSettings = (db: Db) => db.selectFrom('pipeline.settings').selectAll().executeTakeFirstOrThrow();

const DEFAULT_DAILY_QUOTA = 10_000;

/** Puts a budget in force for every worker. Without one, that is the stored budget, or else Google's default. */
export async function setDailyQuota(db: Db, units?: number): Promise<void> {
  const daily_quota = sql<number>`coalesce(${units ?? null}::int, stored_quota, ${DEFAULT_DAILY_QUOTA})`;
  await db.updateTable('pipeline.settings').set({ daily_quota }).where('daily_quota', '<>', daily_quota).execute();
}

/** Stores a budget and puts it in force. Paused runs get a request for nothing, so that a worker has them look again. */
export async function storeDailyQuota(db: Db, units: number): Promise<void> {
  await db.transaction().execute(async (trx) => {
    await trx.updateTable('pipeline.settings').set({ daily_quota: units, stored_quota: units }).execute();
    const paused = trx.selectFrom('pipeline.runs').select('channel_id').where('status', '=', 'paused');
    await addRequests(trx, await valuesOf(paused), { kind: 'poll', only: [] });
    await trx.updateTable('pipeline.rounds').set({ resume_at: null }).where('status', '=', 'paused').execute();
  });
}

/** Days follow the time zone, so those that are materialised are worked out again. False if it is no zone's name. */
export async function setTimeZone(db: Db, name: string): Promise<boolean> {
  // Only names: Postgres reads an offset such as UTC+2 with its sign reversed.
  const named = sql<{ name: string }>`select name from pg_timezone_names where lower(name) = lower(${name})`;
  const [zone] = await rowsOf(db, named);
  if (!zone) return false;
  await db.transaction().execute(async (trx) => {
    // Unlike `truncate`, this waits for no reader.
    await trx.deleteFrom('pipeline.video_days').execute();
    await trx.updateTable('pipeline.settings').set({ time_zone: zone.name }).execute();
    await refreshVideoDays(trx.selectFrom('pipeline.video_checks'));
  });
  return true;
}

/** Notes why a sync cannot start, or with null that one can. */
export function noteStartError(db: Db, start_error: string | null, now: Date) {
  const start_failing_since = start_error === null ? null : sql<Date>`coalesce(start_failing_since, ${now})`;
  const settings = db.updateTable('pipeline.settings').where('start_error', 'is distinct from', start_error);
  return settings.set({ start_error, start_failing_since }).execute();
}
