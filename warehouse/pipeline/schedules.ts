import { type Selectable, sql } from 'kysely';
import type { Db } from '../database.ts';
import type { PipelineTables, ScheduleKind } from './tables.ts';

export type Schedule = Selectable<PipelineTables['pipeline.schedules']>;
export type Cadence = Pick<Schedule, 'every_seconds' | 'cron' | 'time_zone'>;

const revision = sql<string>`gen_random_uuid()`;
const among = (kind: ScheduleKind, channelIds: string[]) =>
  sql<boolean>`kind = ${kind} and channel_id = any (${channelIds}::text[])`;

export function listSchedules(db: Db, { onlyChanged = false } = {}): Promise<Schedule[]> {
  return db
    .selectFrom('pipeline.schedules')
    .selectAll()
    .$if(onlyChanged, (query) => query.whereRef('installed_revision', 'is distinct from', 'revision'))
    .orderBy('channel_id')
    .orderBy('kind')
    .execute();
}

export async function setSchedules(db: Db, kind: ScheduleKind, channelIds: string[], cadence: Cadence): Promise<void> {
  for (const channel_id of channelIds) {
    await db
      .insertInto('pipeline.schedules')
      .values({ kind, channel_id, ...cadence })
      .onConflict((conflict) => conflict.columns(['kind', 'channel_id']).doUpdateSet({ ...cadence, revision }))
      .execute();
  }
}

/** Returns how many schedules there were. */
export async function pauseSchedules(
  db: Db,
  kind: ScheduleKind,
  channelIds: string[],
  is_paused: boolean,
): Promise<number> {
  const result = await db
    .updateTable('pipeline.schedules')
    .set({ is_paused, revision })
    .where(among(kind, channelIds))
    .executeTakeFirst();
  return Number(result.numUpdatedRows);
}

export async function removeSchedules(db: Db, kind: ScheduleKind, channelIds: string[]): Promise<number> {
  return Number(
    (await db.deleteFrom('pipeline.schedules').where(among(kind, channelIds)).executeTakeFirst()).numDeletedRows,
  );
}

export async function noteInstalled(db: Db, schedule: Schedule): Promise<void> {
  await db
    .updateTable('pipeline.schedules')
    .set({ installed_revision: schedule.revision })
    .where(among(schedule.kind, [schedule.channel_id]))
    .execute();
}
