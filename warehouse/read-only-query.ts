import pg from 'pg';
import { codeOf, messageOf, SetupError } from '../common/errors.ts';
import { analystAccess } from './credentials/analyst.ts';
import type { Vault } from './credentials/vault.ts';
import { connect, type Warehouse } from './database.ts';
import { readSettings } from './pipeline/settings.ts';

const ROWS_PER_READ = 2000;

export interface Column {
  name: string;
  typeId: number;
}

/** Values are as Postgres prints them, so none is rounded. */
export interface RowBatch {
  columns: Column[];
  rows: (string | null)[][];
}

/** Connects as the analyst role. Without one the owner will do, unless it could write outside a transaction. */
async function connectReader(warehouse: Warehouse, vault: Vault): Promise<pg.Client> {
  const access = await analystAccess(warehouse, vault);
  const analyst = 'url' in access ? await connect(access.url, 'tubewell query').catch(() => undefined) : undefined;
  if (analyst) return analyst;
  const owner = await connect(warehouse.url, 'tubewell query');
  const { rowCount } = await owner.query(
    "select where pg_has_role('pg_write_server_files', 'member') or pg_has_role('pg_execute_server_program', 'member')",
  );
  if (!rowCount) return owner;
  await owner.end();
  throw new SetupError(
    'Cannot sign in as the analyst role, and a superuser cannot be kept from writing. Set TUBEWELL_SECRET_KEY to the key that the workers use, or run `tubewell analyst --rotate`.',
  );
}

function explain(error: unknown): unknown {
  const code = codeOf(error) ?? '';
  if (code === '25006') return new SetupError(`query only reads: ${messageOf(error)}.`);
  if (/multiple commands/.test(messageOf(error))) return new SetupError('query takes one statement at a time.');
  if (!/^(42|22|21|0A|3F|25|2D)/.test(code)) return error;
  const hint =
    error instanceof pg.DatabaseError && error.hint
      ? error.hint
      : 'docs/data-dictionary.md lists the tables and views.';
  return new SetupError(`${messageOf(error)}. ${hint}`);
}

/**
 * Runs one statement and streams its rows. It cannot write: the role may not, the transaction is read-only and is never
 * committed, and the extended protocol refuses a second statement.
 */
export async function* readOnlyQuery(warehouse: Warehouse, vault: Vault, statement: string): AsyncGenerator<RowBatch> {
  const { time_zone } = await readSettings(warehouse.db);
  const client = await connectReader(warehouse, vault);
  try {
    // A long statement then ends with the command. Servers on Windows cannot do it.
    await client.query("set client_connection_check_interval = '1s'").catch(() => {});
    await client.query('begin read only');
    // After its first query a transaction can no longer be made writable.
    await client.query(
      "select set_config('timezone', $1, true), set_config('search_path', 'reporting, youtube, analytics', true), set_config('datestyle', 'iso', true)",
      [time_zone],
    );
    // A cursor can be declared only for a query, which keeps out DO, CALL and COPY. EXPLAIN and SHOW are harmless.
    const isUtility = /^\s*(explain|show)\b/i.test(statement);
    if (!isUtility) await declare(client, statement);
    const text = isUtility ? statement : `fetch ${ROWS_PER_READ} from answer`;
    const types = { getTypeParser: () => (value: string) => value };
    for (let isFull = true; isFull; ) {
      const { rows, fields } = await client.query({ name: 'rows', text, rowMode: 'array', types });
      isFull = !isUtility && rows.length === ROWS_PER_READ;
      yield { rows, columns: fields.map(({ name, dataTypeID }) => ({ name, typeId: dataTypeID })) };
    }
  } catch (error) {
    throw explain(error);
  } finally {
    await client.end();
  }
}

async function declare(client: pg.Client, statement: string): Promise<void> {
  if (
    /^\s*(insert|update|delete|merge|drop|create|alter|truncate|grant|revoke|copy|do|call|set|commit|begin|vacuum)\b/i.test(
      statement,
    )
  ) {
    throw new SetupError('query only reads. Give it one SELECT, WITH, VALUES, TABLE, EXPLAIN or SHOW statement.');
  }
  // Naming a statement makes pg use the extended protocol.
  await client.query({ name: 'answer', text: `declare answer no scroll cursor for ${statement}` });
}
