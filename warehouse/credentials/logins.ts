// Postgres roles that people and tools sign in as. Their passwords are kept sealed, so that they can be shown again.

import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import pg from 'pg';
import { codeOf } from '../../common/errors.ts';
import { forDriver } from '../address.ts';
import type { Db, Warehouse } from '../database.ts';
import { readSettings } from '../pipeline/settings.ts';
import { rowsOf } from '../queries.ts';
import type { Vault } from './vault.ts';

/** Roles belong to the whole server, which may hold several warehouses. */
export const roleName = async (db: Db, kind: 'analyst' | 'dbt' | 'views' | 'readers' | 'reader') =>
  `tubewell_${kind}_${(await readSettings(db)).warehouse_id}`;

export const hasRole = async (db: Db, role: string) =>
  (await rowsOf(db, sql`select from pg_roles where rolname = ${role}`)).length > 0;

/** Whether this connection has that role's rights. */
export const actsAs = async (db: Db, role: string) =>
  (await rowsOf(db, sql`select from pg_roles where rolname = ${role} and pg_has_role(oid, 'usage')`)).length > 0;

/** The statement that gives the warehouse's owner that role's rights, unless it has them, as a superuser does. */
export async function grantToOwner(db: Db, role: string): Promise<string[]> {
  const query = sql<{ owner: string }>`
    select current_user as owner from pg_roles where rolname = current_user and not rolsuper`;
  const owners = (await actsAs(db, role)) ? [] : await rowsOf(db, query);
  return owners.map(({ owner }) => `grant ${pg.escapeIdentifier(role)} to ${pg.escapeIdentifier(owner)};`);
}

export const lockRoles = (trx: Db) => sql`select pg_advisory_xact_lock(hashtext('tubewell analyst'))`.execute(trx);

/** What a login that only reads starts each session with. */
export const readingDefaults = (role: string) => [
  `alter role ${pg.escapeIdentifier(role)} set default_transaction_read_only = on;`,
  `alter role ${pg.escapeIdentifier(role)} set search_path = reporting, youtube, analytics;`,
];

/** The password as Postgres stores it, so that the password itself is in no statement that a server might log. */
function scramVerifier(password: string): string {
  const salt = randomBytes(16);
  const salted = pbkdf2Sync(password, salt, 4096, 32, 'sha256');
  const hmac = (text: string) => createHmac('sha256', salted).update(text).digest();
  const storedKey = createHash('sha256').update(hmac('Client Key')).digest('base64');
  return `SCRAM-SHA-256$4096:${salt.toString('base64')}$${storedKey}:${hmac('Server Key').toString('base64')}`;
}

export interface Login {
  role: string;
  rotate?: boolean | undefined;
  /** The statements that give the role its rights. They run whenever it gets a password. */
  setUp(trx: Db): Promise<string[]>;
}

export type Access = { url: string } | { obstacle: 'mayNotCreateRoles' | 'otherKey' };

/** Some managed servers also refuse a password that is already hashed. */
export const isRoleRefused = (error: unknown) => ['42501', '25006', '22023', 'XX000'].includes(codeOf(error) ?? '');

export const forgetPassword = (trx: Db, role: string) =>
  trx.deleteFrom('credentials.analyst').where('role_name', '=', role).execute();

async function passwordOf(trx: Db, vault: Vault, { role, rotate, setUp }: Login): Promise<string | undefined> {
  await lockRoles(trx);
  const stored = await trx
    .selectFrom('credentials.analyst')
    .select('sealed_password')
    // A restored dump has the row but not the role.
    .where(sql<boolean>`role_name = ${role} and to_regrole(role_name) is not null`)
    .executeTakeFirst();
  if (stored && !rotate) return vault.open(stored.sealed_password, role);
  const fresh = randomBytes(24).toString('base64url');
  const verb = (await hasRole(trx, role)) ? 'alter' : 'create';
  const login = `${verb} role ${pg.escapeIdentifier(role)} login password ${pg.escapeLiteral(scramVerifier(fresh))};`;
  await sql.raw([login, ...(await setUp(trx))].join('\n')).execute(trx);
  await forgetPassword(trx, role);
  await trx
    .insertInto('credentials.analyst')
    .values({ role_name: role, sealed_password: vault.seal(fresh, role) })
    .execute();
  return fresh;
}

/** A login's connection string. The role is made on first use; `rotate` gives it a new password. */
export async function accessOf({ db, url }: Warehouse, vault: Vault, login: Login): Promise<Access> {
  try {
    const password = await db.transaction().execute((trx) => passwordOf(trx, vault, login));
    return password ? { url: asUser(url, login.role, password) } : { obstacle: 'otherKey' };
  } catch (error) {
    if (isRoleRefused(error)) return { obstacle: 'mayNotCreateRoles' };
    throw error;
  }
}

/** The warehouse's address for another user. The owner's password is never left in it. */
export function asUser(url: string, user: string, password = ''): string {
  const address = new URL(url);
  if (address.pathname.length <= 1)
    address.pathname = `/${new pg.Client({ connectionString: forDriver(url) }).database}`;
  address.searchParams.delete('user');
  address.searchParams.delete('password');
  if (address.host) Object.assign(address, { username: user, password });
  else address.search += `&${new URLSearchParams({ user, ...(password && { password }) })}`;
  return address.href;
}
