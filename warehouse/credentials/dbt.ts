import { sql } from 'kysely';
import pg from 'pg';
import { SetupError } from '../../common/errors.ts';
import type { Warehouse } from '../database.ts';
import { SCHEMAS } from '../migrate.ts';
import { analystAccess, analystGrants } from './analyst.ts';
import { type Access, accessOf, grantToOwner, isRoleRefused, lockRoles, roleName } from './logins.ts';
import type { Vault } from './vault.ts';

const quoted = pg.escapeIdentifier;

export function checkSchema(schema: string): void {
  if (!/^[a-z_][a-z0-9_]{0,62}$/.test(schema))
    throw new SetupError(`"${schema}" will not do as a schema's name. Use small letters, digits and _, as in marts.`);
  if (SCHEMAS.includes(schema) || /^(pg_|information_schema$)/.test(schema))
    throw new SetupError(
      `The schema ${schema} is Tubewell's or Postgres's own. Give --schema another name, such as marts.`,
    );
}

/** It reads what the analyst does, and writes in one schema. */
export const dbtGrants = (role: string, schema: string): string[] => [
  ...analystGrants(role),
  `create schema if not exists ${quoted(schema)};`,
  `grant usage, create on schema ${quoted(schema)} to ${quoted(role)};`,
];

/** The connection string of the login that dbt uses. The analyst may read the models that it builds. */
export async function dbtAccess(warehouse: Warehouse, vault: Vault, schema: string, rotate?: boolean): Promise<Access> {
  const { db } = warehouse;
  const [role, analyst] = [await roleName(db, 'dbt'), await roleName(db, 'analyst')];
  const access = await accessOf(warehouse, vault, { role, rotate, setUp: async () => [] });
  if ('obstacle' in access) return access;
  await analystAccess(warehouse, vault);
  const statements = [
    ...dbtGrants(role, schema),
    ...(await grantToOwner(db, role)),
    `grant usage on schema ${quoted(schema)} to ${quoted(analyst)};`,
    `alter default privileges for role ${quoted(role)} in schema ${quoted(schema)} grant select on tables to ${quoted(analyst)};`,
  ];
  try {
    await db.transaction().execute((trx) => lockRoles(trx).then(() => sql.raw(statements.join('\n')).execute(trx)));
  } catch (error) {
    if (!isRoleRefused(error)) throw error;
    throw new SetupError(
      `This database user may not make the schema ${schema}, or give rights in it. Give --schema one that it owns.`,
    );
  }
  return access;
}
