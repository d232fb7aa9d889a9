import { Kysely, PostgresDialect, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { codeOf, messageOf, SetupError } from '../common/errors.ts';
import { analystAccess } from './credentials/analyst.ts';
import type { Vault } from './credentials/vault.ts';
import { connect, parserOf, type Warehouse } from './database.ts';
import { readSettings } from './pipeline/settings.ts';
import { type RowBatch, rowBatches } from './row-stream.ts';

const ROWS_PER_READ = 2000;
const WRITES =
  /^\s*(insert|update|delete|merge|drop|create|alter|truncate|grant|revoke|copy|do|call|set|commit|begin|vacuum)\b/i;
const ALLOWED = 'one SELECT, WITH, VALUES, TABLE, EXPLAIN or SHOW statement';
const WHAT_THERE_IS = 'docs/data-dictionary.md lists the tables and views.';

/** A result with more rows is refused before any is given. */
export interface RowLimit {
  rows: number;
  refusal: string;
}

const NAME = String.raw`([\p{L}_][\p{L}\d_$]*|"([^"]|"")+")`;

/** The name of a table or view stands for all its rows. */
export const statementFor = (source: string): string =>
  new RegExp(`^${NAME}(\\.${NAME})?;?$`, 'u').test(source.trim()) ? `select * from ${source}` : source;

/** Connects as the analyst role. Without one the owner will do, unless it could write outside a transaction. */
async function connectReader(warehouse: Warehouse, vault: Vault): Promise<{ client: pg.Client; isOwner: boolean }> {
  const access = await analystAccess(warehouse, vault);
  const analyst = 'url' in access ? await connect(access.url, 'tubewell query').catch(() => undefined) : undefined;
  if (analyst) return { client: analyst, isOwner: false };
  const owner = await connect(warehouse.url, 'tubewell query');
  const { rowCount } = await owner.query(
    "select where pg_has_role('pg_write_server_files', 'member') or pg_has_role('pg_execute_server_program', 'member')",
  );
  if (!rowCount) return { client: owner, isOwner: true };
  await owner.end();
  throw new SetupError(
    'Cannot sign in as the analyst role, and a superuser cannot be kept from writing. Set TUBEWELL_SECRET_KEY to the key that the workers use, or run `tubewell analyst --rotate`. A pooler must know that role too.',
  );
}

/** The owner may read anything, so what it has read is checked: each table stays locked until the transaction ends. */
async function refuseSecrets({ pool }: Warehouse, pid: number): Promise<void> {
  const { rows } = await pool.query<{ name: string }>(
    `
    select relnamespace::regnamespace || '.' || relname as name
    from pg_catalog.pg_locks join pg_catalog.pg_class on pg_class.oid = relation
    where pid = $1 and relkind = 'r'
      and (relnamespace = 'credentials'::regnamespace or relation = 'pipeline.forgotten_authors'::regclass)`,
    [pid],
  );
  if (rows[0]) throw new SetupError(`permission denied for table ${rows[0].name}. ${WHAT_THERE_IS}`);
}

function explain(error: unknown): unknown {
  const code = codeOf(error) ?? '';
  if (code === '25006') return new SetupError(`This command only reads: ${messageOf(error)}.`);
  if (/multiple commands/.test(messageOf(error))) return new SetupError('Give one statement at a time.');
  if (!/^(42|22|21|0A|3F|25|2D|54|08P01)/.test(code)) return error;
  const hint = (error instanceof pg.DatabaseError && error.hint) || WHAT_THERE_IS;
  return new SetupError(`${messageOf(error)}. ${hint}`);
}

/**
 * Runs one statement and streams its rows. It cannot write: the role may not, the transaction is read-only and is never
 * committed, and the extended protocol refuses a second statement.
 */
export async function* readOnlyQuery(
  warehouse: Warehouse,
  vault: Vault,
  statement: string,
  limit?: RowLimit,
  { values = [], signal }: { values?: readonly unknown[]; signal?: AbortSignal } = {},
): AsyncGenerator<RowBatch> {
  const { time_zone } = await readSettings(warehouse.db);
  const { client, isOwner } = await connectReader(warehouse, vault);
  const stop = () => client.connection.stream.destroy();
  signal?.addEventListener('abort', stop);
  try {
    signal?.throwIfAborted();
    // A long statement then ends with the command. Servers on Windows cannot do it.
    await client.query("set client_connection_check_interval = '1s'").catch(() => {});
    await client.query('begin read only');
    // After its first query a transaction can no longer be made writable.
    const {
      rows: [session],
    } = await client.query<{ pid: number }>(
      "select pg_backend_pid() as pid, set_config('timezone', $1, true), set_config('search_path', 'reporting, youtube, analytics', true), set_config('datestyle', 'iso', true)",
      [time_zone],
    );
    // A cursor can be declared only for a query, which keeps out DO, CALL and COPY. EXPLAIN and SHOW are harmless.
    const isUtility = /^\s*(explain|show)\b/i.test(statement);
    if (!isUtility) await declare(client, statement, values, limit);
    const text = isUtility ? statement : `fetch ${ROWS_PER_READ} from answer`;
    for (let count = ROWS_PER_READ; count === ROWS_PER_READ; ) {
      count = 0;
      for await (const batch of rowBatches(client, text, isUtility ? values : [])) {
        // A function can name a table in a string, so each batch may have reached a new one.
        if (isOwner) await refuseSecrets(warehouse, session?.pid ?? 0);
        if (!isUtility) count += batch.rows.length;
        yield batch;
      }
    }
  } catch (error) {
    throw explain(error);
  } finally {
    signal?.removeEventListener('abort', stop);
    await client.end();
  }
}

async function declare(
  client: pg.Client,
  statement: string,
  values: readonly unknown[],
  limit?: RowLimit,
): Promise<void> {
  if (WRITES.test(statement)) throw new SetupError(`This command only reads. Give it ${ALLOWED}.`);
  // Naming a statement makes pg use the extended protocol.
  await client.query({
    name: 'answer',
    text: `declare answer ${limit ? '' : 'no'} scroll cursor for ${statement}`,
    values: [...values],
  });
  if (!limit) return;
  const { rowCount } = await client.query(`move forward ${limit.rows + 1} in answer`);
  if ((rowCount ?? 0) > limit.rows) throw new SetupError(limit.refusal);
  await client.query('move absolute 0 in answer');
}

/** All rows as objects, with each value as pg would give it. */
export async function objectsIn(batches: AsyncIterable<RowBatch>): Promise<Record<string, unknown>[]> {
  const objects = [];
  for await (const { columns, rows } of batches) {
    const parsers = columns.map(({ name, typeId }) => [name, parserOf(typeId)] as const);
    for (const row of rows)
      objects.push(
        Object.fromEntries(parsers.map(([name, parse], at) => [name, row[at] == null ? null : parse(row[at])])),
      );
  }
  return objects;
}

/** kysely on a function that runs one statement. It has no transactions, since each statement has a connection of its own. */
export function kyselyReading<Tables>(
  query: (text: string, values: readonly unknown[]) => Promise<unknown[]>,
): Kysely<Tables> {
  const client = {
    query: async (text: string, values: readonly unknown[]) => ({ command: 'SELECT', rows: await query(text, values) }),
    release() {},
  } as unknown as PostgresPoolClient;
  return new Kysely({ dialect: new PostgresDialect({ pool: { connect: async () => client, end: async () => {} } }) });
}
