import { Kysely, PostgresDialect, type PostgresPoolClient, sql } from 'kysely';
import pg from 'pg';
import { sha256 } from '../common/hash.ts';
import type { TableDeclaration } from '../resources/declaration.ts';
import type { Declared } from '../resources/index.ts';
import { forDriver } from './address.ts';
import type { AnalyticsTables } from './analytics/tables.ts';
import type { CredentialTables } from './credentials/tables.ts';
import type { PipelineTables } from './pipeline/tables.ts';
import type { ReportingTables } from './reporting/tables.ts';
import type { YouTubeTables } from './youtube/tables.ts';

export type Tables = YouTubeTables & AnalyticsTables & PipelineTables & CredentialTables & ReportingTables;

/** This fails to compile if no resource claims one of these tables, or if its declaration names a column that it lacks. */
export const checkClaims = (
  declared: Declared,
): { [Name in keyof (YouTubeTables & AnalyticsTables)]: TableDeclaration<keyof Tables[Name] & string> } => declared;

/** A connection pool or a transaction. */
export type Db = Kysely<Tables>;

export interface Warehouse {
  db: Db;
  /** For COPY, which kysely does not offer. */
  pool: pg.Pool;
  /** Connections that send a statement without waiting for the answer to the one before. */
  pipelined: pg.Pool;
  url: string;
  close(): Promise<unknown>;
}

const CONNECT_TIMEOUT_MS = 8000;

/** A date has no time zone, so it stays a string. pg's own table of parsers is shared with any program that imports Tubewell. */
export const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.DATE, (value) => value);

// pg's types misname the argument of a parser, which is the value's text.
export const parserOf = (typeId: number) => types.getTypeParser(typeId) as unknown as (text: string) => unknown;

function openPool(url: string, options: pg.PoolConfig): pg.Pool {
  const pool = new pg.Pool({
    connectionString: forDriver(url),
    application_name: 'tubewell',
    keepAlive: true,
    types,
    // A frozen worker must not keep its channel locked for ever. PgBouncer refuses this as a start-up parameter.
    onConnect: (client) => client.query("set idle_in_transaction_session_timeout = '120s'"),
    ...options,
  });
  // A lost connection surfaces in the query that needed it; unheard, the event would end the process.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}

/**
 * A load repeats a few statements thousands of times, so Postgres keeps their plans. It keeps none that reads YouTube's
 * tables, which a plan made while they were empty would scan whole.
 */
export function prepared(text: string, parameters: readonly unknown[]): pg.QueryConfig {
  const isKept = parameters.length > 0 && !/(?<!insert into "?)(youtube|reporting|analytics)/.test(text);
  return { text, values: [...parameters], ...(isKept && { name: sha256(text).slice(0, 32) }) };
}

/** kysely on connections that `connect` lends, or on one that is already in a transaction. */
export function kyselyOn(connect: () => Promise<Pick<pg.PoolClient, 'query' | 'release'>>): Db {
  const lend = async () => {
    const client = await connect();
    const query = (text: string, parameters: unknown[]) => client.query(prepared(text, parameters));
    return { query, release: () => client.release() } as unknown as PostgresPoolClient;
  };
  return new Kysely({ dialect: new PostgresDialect({ pool: { connect: lend, end: async () => {} } }) });
}

/** kysely on one connection, which stays open. */
export const kyselyOnClient = (client: pg.ClientBase): Db =>
  kyselyOn(async () => ({ query: client.query.bind(client) as pg.PoolClient['query'], release() {} }));

export function openWarehouse(url: string): Warehouse {
  const pool = openPool(url, { max: 8 });
  const pipelined = openPool(url, { max: 4, pipeline: true });
  const db = kyselyOn(() => pool.connect());
  return { db, pool, pipelined, url, close: () => Promise.all([pool.end(), pipelined.end()]) };
}

/** A connection apart from the pools. */
export async function connect(url: string, application_name = 'tubewell'): Promise<pg.Client> {
  const options = { application_name, types, keepAlive: true, connectionTimeoutMillis: CONNECT_TIMEOUT_MS };
  const client = new pg.Client({ connectionString: forDriver(url), ...options });
  await client.on('error', () => {}).connect();
  return client;
}

/** Makes a database on the server at `url`, unless it is there. */
export async function ensureDatabase(url: string, name: string): Promise<void> {
  const client = await connect(url);
  try {
    const { rowCount } = await client.query('select from pg_database where datname = $1', [name]);
    if (!rowCount) await client.query(`create database ${pg.escapeIdentifier(name)}`);
  } finally {
    await client.end();
  }
}

export async function describeServer(db: Db) {
  const version = sql<string>`split_part(current_setting('server_version'), ' ', 1)`.as('version');
  const size = sql<string>`pg_size_pretty(pg_database_size(current_database()))`.as('size');
  return db.selectNoFrom([version, size]).executeTakeFirstOrThrow();
}
