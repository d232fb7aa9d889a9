import { Kysely, PostgresDialect, type RawBuilder } from 'kysely';
import pg from 'pg';
import { codeOf, messageOf, SetupError } from '../common/errors.ts';
import type { PipelineTables } from './pipeline/tables.ts';
import type { YouTubeTables } from './youtube/tables.ts';

/** A connection pool or a transaction. */
export type Db = Kysely<YouTubeTables & PipelineTables>;

export interface Warehouse {
  db: Db;
  /** For COPY, which kysely does not offer. */
  pool: pg.Pool;
  /** Connections that send a statement without waiting for the answer to the one before. */
  pipelined: pg.Pool;
  url: string;
  close(): Promise<unknown>;
}

export const CONNECT_TIMEOUT_MS = 8000;

// A date has no time zone, so it stays a string.
pg.types.setTypeParser(pg.types.builtins.DATE, (value) => value);

function openPool(url: string, options: pg.PoolConfig): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'tubewell',
    keepAlive: true,
    // A frozen worker must not keep its channel locked for ever.
    idle_in_transaction_session_timeout: 120_000,
    ...options,
  });
  // A lost connection surfaces in the query that needed it; unheard, the event would end the process.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}

export function openWarehouse(url: string): Warehouse {
  const pool = openPool(url, { max: 8 });
  const pipelined = openPool(url, { max: 4, pipeline: true });
  const db: Db = new Kysely({ dialect: new PostgresDialect({ pool }) });
  return { db, pool, pipelined, url, close: () => Promise.all([pool.end(), pipelined.end()]) };
}

const CURES: Record<string, string> = {
  '28P01': 'Check the user and password in DATABASE_URL.',
  '28000': "Check the user in DATABASE_URL and the server's pg_hba.conf.",
  '3D000': 'Create the database, or correct its name in DATABASE_URL.',
};

/** Fails at once, in one line, if the database cannot be used. */
export async function checkReachable(url: string): Promise<void> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  client.on('error', () => {});
  try {
    await client.connect();
    const { rows } = await client.query<{ encoding: string; version: number }>(
      "select current_setting('server_encoding') as encoding, current_setting('server_version_num')::int as version",
    );
    if (rows[0]?.encoding !== 'UTF8')
      throw new SetupError(
        `The database's encoding is ${rows[0]?.encoding}. Create one with ENCODING 'UTF8' and point DATABASE_URL at it.`,
      );
    if (rows[0].version < 150_000)
      throw new SetupError('Tubewell needs Postgres 15 or newer. Point DATABASE_URL at one, or unset it.');
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const cure =
      CURES[codeOf(error) ?? ''] ?? 'Start it or correct DATABASE_URL, or unset that to use the embedded Postgres.';
    throw new SetupError(
      `Cannot connect to the database at ${client.host}:${client.port}: ${messageOf(error)}. ${cure}`,
    );
  } finally {
    await client.end();
  }
}

export const rowsOf = async <Row>(db: Db, query: RawBuilder<Row>): Promise<Row[]> => (await query.execute(db)).rows;

/** A transaction that is rolled back unless it is for real, so that a dry run counts exactly what the real one would. */
export async function rehearsable<Result>(
  db: Db,
  isForReal: boolean,
  work: (trx: Db) => Promise<Result>,
): Promise<Result> {
  const trx = await db.startTransaction().execute();
  try {
    const result = await work(trx);
    await (isForReal ? trx.commit() : trx.rollback()).execute();
    return result;
  } catch (error) {
    await trx
      .rollback()
      .execute()
      .catch(() => {});
    throw error;
  }
}

export const readSettings = (db: Db) => db.selectFrom('pipeline.settings').selectAll().executeTakeFirstOrThrow();
