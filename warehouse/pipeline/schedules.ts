import { sql } from 'kysely';
import type pg from 'pg';
import { connect, type Db } from '../database.ts';
import { deleteFor, hasRows, type Row, rowsOf, selectFor, updateFor } from '../queries.ts';
import type { ScheduleKind } from './tables.ts';

export type Schedule = Row<'pipeline.schedules'>;
export type Cadence = Pick<Schedule, 'every_seconds' | 'cron' | 'time_zone'>;

const LISTEN = 'listen tubewell_schedules';

const revision = sql<string>`gen_random_uuid()`;

export const listSchedules = (db: Db): Promise<Schedule[]> =>
  db.selectFrom('pipeline.schedules').selectAll().orderBy('channel_id').orderBy('kind').execute();

export const isScheduled = (db: Db, kind: ScheduleKind, channelId: string): Promise<boolean> =>
  hasRows(selectFor(db, 'pipeline.schedules', channelId, { kind, is_paused: false }));

export async function setSchedules(db: Db, kind: ScheduleKind, channelIds: string[], cadence: Cadence): Promise<void> {
  for (const channel_id of channelIds) {
    await db
      .insertInto('pipeline.schedules')
      .values({ kind, channel_id, ...cadence })
      .onConflict((conflict) => conflict.columns(['kind', 'channel_id']).doUpdateSet({ ...cadence, revision }))
      .execute();
  }
}

const update = (db: Db, kind: ScheduleKind, channelIds: string[]) =>
  updateFor(db, 'pipeline.schedules', channelIds, { kind });

/** Returns how many schedules there were. */
export const pauseSchedules = async (db: Db, kind: ScheduleKind, channelIds: string[], is_paused: boolean) =>
  (await update(db, kind, channelIds).set({ is_paused, revision }).returning('kind').execute()).length;

export const removeSchedules = async (db: Db, kind: ScheduleKind, channelIds: string[]) =>
  (await deleteFor(db, 'pipeline.schedules', channelIds, { kind }).returning('kind').execute()).length;

export const noteInstalled = (db: Db, schedule: Schedule) =>
  update(db, schedule.kind, [schedule.channel_id]).set({ installed_revision: schedule.revision }).execute();

/** Calls `onChange` when the schedules change, and when it can no longer hear of that. Returns the connection. */
export async function listenToSchedules(url: string, onChange: (isListening: boolean) => void): Promise<pg.Client> {
  const client = await connect(url);
  client.on('notification', () => onChange(true)).on('end', () => onChange(false));
  await client.query(LISTEN);
  return client;
}

/** Whether `up` or a worker is running. Each keeps a connection that listens to the schedules, and a plain command does not. */
export async function isWorkerRunning(db: Db): Promise<boolean> {
  const listeners = sql`select from pg_stat_activity where datname = current_database() and query = ${LISTEN}`;
  return (await rowsOf(db, listeners)).length > 0;
}

/** Lets one worker at a time install the schedules. The others skip their turn, and find the work done at their next. */
export const asSoleInstaller = <Result>(db: Db, installing: () => Promise<Result>): Promise<Result | undefined> =>
  db.connection().execute(async (connection) => {
    const key = sql`hashtext('tubewell schedules')`;
    const [lock] = await rowsOf(connection, sql<{ held: boolean }>`select pg_try_advisory_lock(${key}) as held`);
    return lock?.held
      ? installing().finally(() => sql`select pg_advisory_unlock(${key})`.execute(connection))
      : undefined;
  });
