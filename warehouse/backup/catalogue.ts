// What a database holds, whichever release made it.

import { sql } from 'kysely';
import { analystGrants } from '../credentials/analyst.ts';
import { hasRole, roleName } from '../credentials/logins.ts';
import { closeWarehouse } from '../credentials/readers.ts';
import type { Db } from '../database.ts';
import { SCHEMAS } from '../migrate.ts';
import { rowsOf } from '../queries.ts';

export interface TableShape {
  schema: string;
  name: string;
  /** Those that hold values of their own. */
  columns: { name: string; type: string }[];
}

/** Those that others refer to come first. */
export const tablesOf = (db: Db) =>
  rowsOf(
    db,
    sql<TableShape>`
      select relnamespace::regnamespace::text as schema, relname as name, (
        select json_agg(json_build_object('name', attname, 'type', format_type(atttypid, atttypmod)) order by attnum)
        from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = ''
      ) as columns
      from pg_class as c
      where relkind = 'r' and relnamespace::regnamespace::text = any (${SCHEMAS}::text[])
      order by exists (select from pg_constraint where conrelid = c.oid and contype = 'f'), 1, 2`,
  );

export async function serverMajor(db: Db): Promise<number> {
  const [server] = await rowsOf(
    db,
    sql<{ major: number }>`select current_setting('server_version_num')::int / 10000 as major`,
  );
  return server?.major ?? 0;
}

/** A new warehouse has rows in these, or gets them from commands that store no data. */
const NO_DATA =
  /^(pipeline\.(migration\w+|settings|request_windows|erasures|quota_\w+)|analytics\.code_names|credentials\.(analyst|environment_owners))$/;

/** A table with data in it, or a user's view that rests on the warehouse. Undefined if dropping it would lose nothing. */
export async function somethingToLose(db: Db): Promise<string | undefined> {
  for (const { schema, name } of await tablesOf(db)) {
    if (NO_DATA.test(`${schema}.${name}`)) continue;
    if ((await rowsOf(db, sql`select from ${sql.id(schema, name)} limit 1`)).length > 0) return `${schema}.${name}`;
  }
  return viewAcross(db, 'theirs');
}

/** A view that crosses the warehouse's edge: one of theirs that rests on it, or one of ours that rests on another schema. */
export async function viewAcross(db: Db, whose: 'theirs' | 'ours'): Promise<string | undefined> {
  const isOurs = (alias: string) =>
    sql`(${sql.ref(`${alias}.relnamespace`)}::regnamespace::text = any (${SCHEMAS}::text[]))`;
  const crossing = sql<{ name: string }>`
    select own.oid::regclass::text as name
    from pg_depend join pg_rewrite as r on r.oid = objid and classid = 'pg_rewrite'::regclass
    join pg_class as own on own.oid = r.ev_class join pg_class as base on base.oid = refobjid and refclassid = 'pg_class'::regclass
    where ${isOurs('own')} = ${whose === 'ours'} and ${isOurs('base')} <> ${isOurs('own')} and base.relnamespace <> 'pg_catalog'::regnamespace
    limit 1`;
  return (await rowsOf(db, crossing))[0]?.name;
}

/** A backup has no grants to roles. Those of its roles that this server has already are given them again. */
export async function grantAgain(db: Db, sayWaiting: (line: string) => void): Promise<void> {
  for (const role of [await roleName(db, 'analyst'), await roleName(db, 'dbt')])
    if (await hasRole(db, role)) await sql.raw(analystGrants(role).join('\n')).execute(db);
  await closeWarehouse(db, sayWaiting);
}

/** Without statistics, the first queries of a restored warehouse would be slow. */
export async function analyseTables(db: Db): Promise<void> {
  const tables = (await tablesOf(db)).map(({ schema, name }) => sql.id(schema, name));
  await sql`analyze ${sql.join(tables)}`.execute(db);
}
