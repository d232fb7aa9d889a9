import { type Selectable, sql } from 'kysely';
import type { Db } from '../database.ts';
import type { PipelineTables, SyncRequest } from './tables.ts';

export type Run = Selectable<PipelineTables['pipeline.runs']>;

/** Another attempt has taken the channel over, or the channel was forgotten. */
export class LeaseLost extends Error {}

/** Takes the channel from any earlier attempt, which can commit nothing from then on. */
export async function takeLease(db: Db, channelId: string) {
  return db
    .updateTable('pipeline.channels')
    .set({ lease: sql`lease + 1` })
    .where('channel_id', '=', channelId)
    .returningAll()
    .executeTakeFirst();
}

/** Runs a transaction that commits only if the lease is still the latest. */
export function underLease<Result>(
  db: Db,
  channelId: string,
  lease: number,
  work: (trx: Db) => Promise<Result>,
): Promise<Result> {
  return db.transaction().execute(async (trx) => {
    const held = await trx
      .selectFrom('pipeline.channels')
      .select('lease')
      .where('channel_id', '=', channelId)
      .forNoKeyUpdate()
      .executeTakeFirst();
    if (held?.lease !== lease) throw new LeaseLost();
    return work(trx);
  });
}

export async function addRequests(db: Db, channelIds: string[], request: SyncRequest): Promise<number[]> {
  const { rows } = await sql<{ request_id: number }>`
    insert into pipeline.requests (channel_id, request)
    select channel_id, ${JSON.stringify(request)} from pipeline.channels where channel_id = any (${channelIds}::text[])
    returning request_id
  `.execute(db);
  return rows.map((row) => row.request_id);
}

/** Takes the channel's requests, each different one once. */
export async function takeRequests(trx: Db, channelId: string): Promise<SyncRequest[]> {
  const taken = await trx
    .deleteFrom('pipeline.requests')
    .where('channel_id', '=', channelId)
    .returning('request')
    .execute();
  return [...new Map(taken.map(({ request }) => [JSON.stringify(request), request])).values()];
}

/** Channels that have lately asked for a run and not had a turn. An older request may have no workflow to serve it. */
export async function countAwaitingTurn(db: Db): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(distinct channel_id)::int from pipeline.requests where requested_at > now() - interval '5 minutes'
  `.execute(db);
  return rows[0]?.count ?? 0;
}

/** Drops requests that arrived while the same thing was being done. */
export async function dropRepeatedRequests(trx: Db, channelId: string, served: SyncRequest[]): Promise<void> {
  if (served.length === 0) return;
  await sql`
    delete from pipeline.requests
    where channel_id = ${channelId} and request in (select jsonb_array_elements(${JSON.stringify(served)}::jsonb))
  `.execute(trx);
}

/** Marks the channel's open run as running, and opens one if there is a request. Tells whether there is a run. */
export async function resumeRun(
  trx: Db,
  channelId: string,
  request: SyncRequest | undefined,
  now: Date,
): Promise<boolean> {
  if (await updateRun(trx, channelId, { status: 'running', resume_at: null })) return true;
  if (request)
    await trx
      .insertInto('pipeline.runs')
      .values({ channel_id: channelId, kind: request.kind, status: 'running', started_at: now })
      .execute();
  return request !== undefined;
}

export async function updateRun(db: Db, channelId: string, values: Partial<Run>): Promise<boolean> {
  const result = await db
    .updateTable('pipeline.runs')
    .set(values)
    .where('channel_id', '=', channelId)
    .where('finished_at', 'is', null)
    .executeTakeFirst();
  return result.numUpdatedRows > 0;
}

export const progressUpdate = (channelId: string, pages: number, rows: number) => sql`
  update pipeline.runs set pages = pages + ${pages}, rows_changed = rows_changed + ${rows}
  where channel_id = ${channelId} and finished_at is null`;

export type ChannelRun = Partial<Run> & { channel_id: string; title: string | null; is_queued: boolean };

/** Each channel's latest run, and whether one of these requests is still waiting for it. */
export async function latestRuns(db: Db, channelIds: string[], requestIds: number[]): Promise<ChannelRun[]> {
  const { rows } = await sql<ChannelRun>`
    select run.*, c.channel_id, y.title,
      c.channel_id in (select channel_id from pipeline.requests where request_id = any (${requestIds}::int[])) as is_queued
    from pipeline.channels as c
    left join youtube.channels as y using (channel_id)
    left join lateral (select * from pipeline.runs as r where r.channel_id = c.channel_id order by run_id desc limit 1) as run on true
    where c.channel_id = any (${channelIds}::text[])
    order by c.added_at, c.channel_id
  `.execute(db);
  return rows;
}
