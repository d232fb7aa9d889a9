import { type CompiledQuery, type RawBuilder, sql } from 'kysely';
import type pg from 'pg';
import type { Resource } from '../../resources/index.ts';
import { type Db, kyselyOn, prepared, type Warehouse } from '../database.ts';
import { selectFor, updateFor } from '../queries.ts';
import type { RegisteredChannel } from './channels.ts';

/** The right to commit a resource's pages. Each attempt takes the channel's next number, and only the latest holds. */
export interface Lease {
  channel_id: string;
  resource: Resource;
  lease: number;
}

/** Another attempt has taken the work over, or the channel was removed. */
export class LeaseLost extends Error {}

const POLLED: Resource[] = ['super_chats', 'videos'];

/** After `cancel`, only the run of a later poll may read, and only what is polled. The cancelled passes then end by themselves. */
function isNotCancelled(db: Db, channelId: string, resource: Resource) {
  const openRun = selectFor(db, 'pipeline.runs', channelId, { finished_at: null });
  return sql<boolean>`(cancelled_at is null or ${POLLED.includes(resource)} and exists ${openRun})`;
}

/** Takes the resource from any earlier attempt, which can commit nothing from then on. */
export const takeLease = (db: Db, channelId: string, resource: Resource) =>
  updateFor(db, 'pipeline.channels', channelId, { is_tracked: true })
    .where(isNotCancelled(db, channelId, resource))
    .set('lease', (eb) => eb('lease', '+', 1))
    .set('leases', sql`leases || jsonb_build_object(${resource}::text, lease + 1)`)
    .returningAll()
    .executeTakeFirst();

/** Keeps an attempt that is under way from committing. Its workflow then starts another. */
export const endLease = (db: Db, channelId: string, resource: Resource) =>
  updateFor(db, 'pipeline.channels', channelId).set('leases', sql`leases - ${resource}::text`).execute();

/** Every commit for a channel locks its row first, so those of different resources cannot deadlock. */
export const lockChannel = (trx: Db, channelId: string) =>
  selectFor(trx, 'pipeline.channels', channelId).select('leases').forNoKeyUpdate();

/** Locks many channels, in one order for all so that two such callers cannot deadlock. Returns those that are tracked. */
export async function lockChannels(trx: Db, channelIds?: string[]): Promise<string[]> {
  const channels = channelIds ? selectFor(trx, 'pipeline.channels', channelIds) : trx.selectFrom('pipeline.channels');
  const locked = await channels.select(['channel_id', 'is_tracked']).orderBy('channel_id').forNoKeyUpdate().execute();
  return locked.flatMap(({ channel_id, is_tracked }) => (is_tracked ? channel_id : []));
}

/**
 * A transaction that commits only if the lease still holds. These commits set a load's speed, so nothing waits that need
 * not: the first statement is sent right behind the lease's, and the commit right behind the last, which `write` returns
 * unsent. That makes two round trips where there would be five.
 */
export async function underLease(
  { pipelined }: Warehouse,
  { channel_id, resource, lease }: Lease,
  write: (trx: Db) => Promise<RawBuilder<unknown>>,
): Promise<void> {
  const client = await pipelined.connect();
  const { stream } = client.connection;
  // Statements that are sent together leave in one packet, which wakes Postgres once.
  const query = (statement: pg.QueryConfig | string) => {
    stream.cork();
    process.nextTick(() => stream.uncork());
    return client.query(statement);
  };
  const trx = kyselyOn(async () => ({ query: query as pg.PoolClient['query'], release() {} }));
  const send = ({ sql, parameters }: CompiledQuery) => query(prepared(sql, parameters));
  try {
    const locking = Promise.all([query('begin'), send(lockChannel(trx, channel_id).compile())]);
    locking.catch(() => {});
    const checkLease = async () => {
      const [channel]: Pick<RegisteredChannel, 'leases'>[] = (await locking)[1].rows;
      if (channel?.leases[resource] !== lease) throw new LeaseLost();
    };
    // A write may fail because the channel is gone, which is no fault.
    const last = await write(trx).finally(checkLease);
    await Promise.all([send(last.compile(trx)), query('commit')]);
    client.release();
  } catch (error) {
    // Closing the connection rolls back.
    client.release(true);
    throw error;
  }
}
