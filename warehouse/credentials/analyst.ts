import pg from 'pg';
import type { Warehouse } from '../database.ts';
import { type Access, accessOf, readingDefaults, roleName } from './logins.ts';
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

/** The login that reads every channel, and writes nothing. */
export async function analystAccess(warehouse: Warehouse, vault: Vault, rotate = false): Promise<Access> {
  const role = await roleName(warehouse.db, 'analyst');
  return accessOf(warehouse, vault, {
    role,
    rotate,
    setUp: async () => [...readingDefaults(role), ...analystGrants(role)],
  });
}
