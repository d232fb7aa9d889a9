import { type Selectable, sql, type Updateable } from 'kysely';
import type { Resource } from '../../common/resources.ts';
import type { Db } from '../database.ts';
import { TIER } from './ledger.ts';
import type { PipelineTables } from './tables.ts';

type Table = PipelineTables['pipeline.resources'];
export type ResourceState = Partial<Selectable<Table>>;

export async function readResource(db: Db, channelId: string, resource: Resource): Promise<ResourceState> {
  const state = await db
    .selectFrom('pipeline.resources')
    .selectAll()
    .where('channel_id', '=', channelId)
    .where('resource', '=', resource)
    .executeTakeFirst();
  return state ?? {};
}

export async function noteResource(
  db: Db,
  channelId: string,
  resource: Resource,
  values: Updateable<Table>,
): Promise<void> {
  await db
    .insertInto('pipeline.resources')
    .values({ ...values, channel_id: channelId, resource })
    .onConflict((conflict) => conflict.columns(['channel_id', 'resource']).doUpdateSet(values))
    .execute();
}

export async function startResources(db: Db, channelId: string, resources: Resource[], now: Date): Promise<void> {
  await sql`
    insert into pipeline.resources (channel_id, resource, started_at)
    select ${channelId}, unnest(${resources}::text[]), ${now}
    on conflict (channel_id, resource) do update set started_at = excluded.started_at, skip_reason = null
  `.execute(db);
}

/** A resource with no work left is current as of the moment that its sync began. */
export async function finishResources(db: Db, channelId: string): Promise<void> {
  await sql`
    update pipeline.resources as r set synced_at = started_at
    where channel_id = ${channelId} and skip_reason is null and synced_at is distinct from started_at
      and not exists (
        select from pipeline.cursors as c where c.channel_id = r.channel_id and c.resource = r.resource and c.tier < ${TIER.sweep}
      )
  `.execute(db);
}
