import { Kysely, PostgresDialect, type PostgresPoolClient, type RawBuilder } from 'kysely';
import type pg from 'pg';
import type { Db, Warehouse } from '../database.ts';
import { LeaseLost } from './runs.ts';

/** kysely on a connection that is already in a transaction. */
function within(client: pg.PoolClient): Db {
  const lent = { query: client.query.bind(client), release() {} } as PostgresPoolClient;
  return new Kysely({ dialect: new PostgresDialect({ pool: { connect: async () => lent, end: async () => {} } }) });
}

/**
 * `underLease` for the commits that set a load's speed. The first statement is sent right behind the lease's, and the
 * commit right behind the last, which `write` returns unsent and is always the same SQL. That makes two round trips
 * where there would be five.
 */
export async function commitPages(
  { pipelined }: Warehouse,
  channelId: string,
  lease: number,
  write: (trx: Db) => Promise<RawBuilder<unknown>>,
): Promise<void> {
  const client = await pipelined.connect();
  const trx = within(client);
  try {
    const holding = Promise.all([
      client.query('begin'),
      client.query('select from pipeline.channels where channel_id = $1 and lease = $2 for no key update', [
        channelId,
        lease,
      ]),
    ]);
    holding.catch(() => {});
    const last = (await write(trx)).compile(trx);
    if (!(await holding)[1].rowCount) throw new LeaseLost();
    await Promise.all([
      client.query({ name: 'end of page commit', text: last.sql, values: [...last.parameters] }),
      client.query('commit'),
    ]);
    client.release();
  } catch (error) {
    // Closing the connection rolls back.
    client.release(true);
    throw error;
  }
}
