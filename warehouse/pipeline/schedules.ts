import { type Insertable, sql } from 'kysely';
import type pg from 'pg';
import { inGroupsOf } from '../../common/lists.ts';
import { HOUR, SECOND } from '../../common/time.ts';
import { connect, type Db, type Tables } from '../database.ts';
import { deleteFor, hasRows, type Row, rowsOf, selectFor, updateFor, valuesOf } from '../queries.ts';
import type { ScheduleKind } from './tables.ts';

export type Schedule = Row<'pipeline.schedules'>;
const CADENCE = ['every_seconds', 'cron', 'time_zone'] as const;
export type Cadence = Pick<Schedule, (typeof CADENCE)[number]>;

export const DEFAULT_CADENCE: Cadence = { every_seconds: (6 * HOUR) / SECOND, cron: null, time_zone: 'UTC' };

const LISTEN = 'listen tubewell_schedules';

const revision = sql<string>`gen_random_uuid()`;

export const listSchedules = (db: Db): Promise<Schedule[]> =>
  db.selectFrom('pipeline.schedules').selectAll().orderBy('channel_id').orderBy('kind').execute();

export const isScheduled = (db: Db, kind: ScheduleKind, channelId: string): Promise<boolean> =>
  hasRows(selectFor(db, 'pipeline.schedules', channelId, { kind, is_paused: false, is_changed_only: false }));

/** Without a cadence, a schedule that exists keeps its own. */
export async function setSchedules(
  db: Db,
  kind: ScheduleKind,
  channelIds: string[],
  cadence?: Cadence,
  is_changed_only = false,
) {
  // One statement takes only so many parameters.
  for (const some of inGroupsOf(1000, channelIds))
    await db
      .insertInto('pipeline.schedules')
      .values(some.map((channel_id) => ({ kind, channel_id, ...(cadence ?? DEFAULT_CADENCE), is_changed_only })))
      .onConflict((conflict) =>
        conflict.columns(['kind', 'channel_id']).doUpdateSet({ ...cadence, is_changed_only, revision }),
      )
      .execute();
}

async function addSchedule(db: Db, values: Insertable<Tables['pipeline.schedules']>): Promise<void> {
  await db
    .insertInto('pipeline.schedules')
    .values(values)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** The look-out's most usual cadence, if a new channel is to join it: when that is asked for, or it serves all other channels. */
export function lookOutToJoin(db: Db, isAskedFor = false): Promise<Cadence | undefined> {
  const syncs = db.selectFrom('pipeline.schedules').where('kind', '=', 'sync');
  return syncs
    .select(CADENCE)
    .where('is_changed_only', '=', true)
    .$if(!isAskedFor, (query) => query.where((eb) => eb.not(eb.exists(syncs.where('is_changed_only', '=', false)))))
    .groupBy(CADENCE)
    .orderBy(({ fn }) => fn.countAll(), 'desc')
    .executeTakeFirst();
}

export async function scheduleNewChannel(db: Db, channel_id: string, isChangedOnly: boolean): Promise<void> {
  const joined = await lookOutToJoin(db, isChangedOnly);
  const is_changed_only = isChangedOnly || joined !== undefined;
  await addSchedule(db, { kind: 'sync', channel_id, ...(joined ?? DEFAULT_CADENCE), is_changed_only });
}

export const scheduleFollowed = (db: Db) => addSchedule(db, { kind: 'videos', channel_id: '', ...DEFAULT_CADENCE });

/** The channels that the look-out serves at these times. */
export const lookedAfter = (db: Db, cadence: Cadence): Promise<string[]> =>
  valuesOf(
    db
      .selectFrom('pipeline.schedules')
      .select('channel_id')
      .where((eb) => eb.and({ kind: 'sync', is_changed_only: true, is_paused: false, ...cadence })),
  );

const update = (db: Db, kind: ScheduleKind, channelIds: string[]) =>
  updateFor(db, 'pipeline.schedules', channelIds, { kind });

/** Returns how many schedules there were. */
export const pauseSchedules = async (db: Db, kind: ScheduleKind, channelIds: string[], is_paused: boolean) =>
  (await update(db, kind, channelIds).set({ is_paused, revision }).returning('kind').execute()).length;

export const removeSchedules = async (db: Db, kind: ScheduleKind, channelIds: string[]) =>
  (await deleteFor(db, 'pipeline.schedules', channelIds, { kind }).returning('kind').execute()).length;

export const noteInstalled = (db: Db, schedules: Schedule[]) =>
  updateFor(
    db,
    'pipeline.schedules',
    schedules.map(({ channel_id }) => channel_id),
    { revision: schedules.map((each) => each.revision) },
  )
    .set('installed_revision', (eb) => eb.ref('revision'))
    .execute();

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
