import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { insertRows, type Row, storableJson } from '../queries.ts';

export type Incident = Omit<Row<'pipeline.incidents'>, 'webhook_id'>;
export type Alert = Pick<Row<'pipeline.alerts'>, 'event' | 'problems'>;

export const readIncidents = (db: Db, webhookId: number): Promise<Incident[]> =>
  db
    .selectFrom('pipeline.incidents')
    .select(['kind', 'channel_id', 'told', 'told_at', 'clear_since', 'is_flapping'])
    .where('webhook_id', '=', webhookId)
    .execute();

/** What a webhook counts as told and the alerts that tell it commit together, so a crash neither loses nor repeats one. */
export async function saveNews(trx: Db, webhook_id: number, incidents: Incident[], alerts: Alert[]): Promise<void> {
  await trx.deleteFrom('pipeline.incidents').where('webhook_id', '=', webhook_id).execute();
  await insertRows(
    trx,
    'pipeline.incidents',
    incidents.map((incident) => ({ ...incident, webhook_id })),
  );
  for (const { event, problems } of alerts)
    await trx
      .insertInto('pipeline.alerts')
      .values({ webhook_id, event, problems: sql`${storableJson(problems)}::jsonb` })
      .execute();
}

export const oldestAlert = (db: Db, webhookId: number) =>
  db
    .selectFrom('pipeline.alerts')
    .selectAll()
    .where('webhook_id', '=', webhookId)
    .orderBy('alert_id')
    .limit(1)
    .executeTakeFirst();

export const deleteAlert = (db: Db, alertId: number) =>
  db.deleteFrom('pipeline.alerts').where('alert_id', '=', alertId).execute();

/** Takes a channel that is being forgotten out of what has been told, and out of what waits to be. */
export async function forgetInAlerts(trx: Db, channelId: string): Promise<void> {
  for (const [table, column] of [
    ['pipeline.incidents', 'told'],
    ['pipeline.alerts', 'problems'],
  ] as const)
    await sql`
      update ${sql.table(table)} set ${sql.id(column)} = coalesce(
        (select jsonb_agg(problem) from jsonb_array_elements(${sql.id(column)}) as problem where strpos(problem::text, ${channelId}) = 0), '[]')
      where strpos(${sql.id(column)}::text, ${channelId}) > 0
    `.execute(trx);
  await trx.deleteFrom('pipeline.alerts').where(sql<boolean>`problems = '[]'`).execute();
}
