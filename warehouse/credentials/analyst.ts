import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import pg from 'pg';
import { codeOf } from '../../common/errors.ts';
import { forDriver } from '../address.ts';
import type { Db, Warehouse } from '../database.ts';
import { readSettings } from '../pipeline/settings.ts';
import type { Vault } from './vault.ts';

/** What a role needs in order to read the warehouse. `credentials` is not among it. */
export function analystGrants(role: string): string[] {
  const name = pg.escapeIdentifier(role);
  return [
    `grant usage on schema youtube, analytics, reporting, pipeline to ${name};`,
    `grant select on all tables in schema youtube, analytics, reporting, pipeline to ${name};`,
    `alter default privileges in schema youtube, analytics, reporting grant select on tables to ${name};`,
    `revoke all on pipeline.forgotten_authors from ${name};`,
  ];
}

/** The password as Postgres stores it, so that the password itself is in no statement that a server might log. */
function scramVerifier(password: string): string {
  const salt = randomBytes(16);
  const salted = pbkdf2Sync(password, salt, 4096, 32, 'sha256');
  const hmac = (text: string) => createHmac('sha256', salted).update(text).digest();
  const storedKey = createHash('sha256').update(hmac('Client Key')).digest('base64');
  return `SCRAM-SHA-256$4096:${salt.toString('base64')}$${storedKey}:${hmac('Server Key').toString('base64')}`;
}

async function createRole(trx: Db, role: string, password: string): Promise<void> {
  const { rows } = await sql`select from pg_roles where rolname = ${role}`.execute(trx);
  const name = pg.escapeIdentifier(role);
  await sql
    .raw(`${rows.length > 0 ? 'alter' : 'create'} role ${name} login password ${pg.escapeLiteral(scramVerifier(password))};
      alter role ${name} set default_transaction_read_only = on;
      alter role ${name} set search_path = reporting, youtube, analytics;
      ${analystGrants(role).join('\n')}`)
    .execute(trx);
}

export type AnalystAccess = { url: string } | { obstacle: 'mayNotCreateRoles' | 'otherKey' };

/** The read-only role's connection string. The role is made on first use; `rotate` gives it a new password. */
export async function analystAccess({ db, url }: Warehouse, vault: Vault, rotate = false): Promise<AnalystAccess> {
  // Roles belong to the whole server, which may hold several warehouses.
  const role = `tubewell_analyst_${(await readSettings(db)).warehouse_id}`;
  try {
    const password = await db.transaction().execute(async (trx) => {
      await sql`select pg_advisory_xact_lock(hashtext('tubewell analyst'))`.execute(trx);
      const stored = await trx
        .selectFrom('credentials.analyst')
        .select('sealed_password')
        // A restored dump has the row but not the role.
        .where(sql<boolean>`role_name = ${role} and to_regrole(role_name) is not null`)
        .executeTakeFirst();
      if (stored && !rotate) return vault.open(stored.sealed_password, role);
      const fresh = randomBytes(24).toString('base64url');
      await createRole(trx, role, fresh);
      await trx.deleteFrom('credentials.analyst').execute();
      await trx
        .insertInto('credentials.analyst')
        .values({ role_name: role, sealed_password: vault.seal(fresh, role) })
        .execute();
      return fresh;
    });
    return password ? { url: asUser(url, role, password) } : { obstacle: 'otherKey' };
  } catch (error) {
    // Some managed servers also refuse a password that is already hashed.
    if (['42501', '25006', '22023', 'XX000'].includes(codeOf(error) ?? '')) return { obstacle: 'mayNotCreateRoles' };
    throw error;
  }
}

function asUser(url: string, user: string, password: string): string {
  const address = new URL(url);
  if (address.pathname.length <= 1)
    address.pathname = `/${new pg.Client({ connectionString: forDriver(url) }).database}`;
  address.searchParams.delete('user');
  address.searchParams.delete('password');
  if (address.host) Object.assign(address, { username: user, password });
  else address.search += `&${new URLSearchParams({ user, password })}`;
  return address.href;
}
