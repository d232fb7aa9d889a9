// Logins that read only the channels of some labels.

import { randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import pg from 'pg';
import { codeOf } from '../../common/errors.ts';
import { LOCK_TIMEOUT } from '../../common/policies.ts';
import type { Db, Warehouse } from '../database.ts';
import { outwaitingReaders } from '../migrate.ts';
import { rowsOf } from '../queries.ts';
import {
  type Access,
  accessOf,
  asUser,
  forgetPassword,
  grantToOwner,
  hasRole,
  isRoleRefused,
  lockRoles,
  readingDefaults,
  roleName,
} from './logins.ts';
import { lackingRules, rolesOfRules } from './row-rules.ts';
import type { Vault } from './vault.ts';

const quoted = pg.escapeIdentifier;

export interface Reader {
  name: string;
  role: string;
  labels: string[];
  channels: number;
  /** False if the server lacks its role, as after a restore on another server. */
  can_sign_in: boolean;
  added_at: Date;
}

export const listReaders = (db: Db) =>
  rowsOf(
    db,
    sql<Reader>`
      select name, role_name as role,
        array(select coalesce(
          (select min(label) from pipeline.channel_labels where label_key = wanted),
          (select min(label) from pipeline.video_labels where label_key = wanted), wanted) from unnest(label_keys) as wanted) as labels,
        (select count(distinct channel_id)::int from pipeline.channel_labels where label_key = any (label_keys)) as channels,
        exists (select from pg_roles where rolname = role_name and rolcanlogin) as can_sign_in, added_at
      from pipeline.readers order by name`,
  );

/** Makes a reader, or gives one these labels in place of its own. */
export async function storeReader(db: Db, name: string, labelKeys: string[]): Promise<void> {
  // Every login can list the server's roles, so a role's name must not say whose it is.
  const role = `${await roleName(db, 'reader')}_${randomBytes(4).toString('hex')}`;
  await sql`
    insert into pipeline.readers as stored (name, role_name, label_keys) values (${name}, ${role}, ${[...new Set(labelKeys)].sort()})
    on conflict (name) do update set label_keys = excluded.label_keys, channels_changed_at = clock_timestamp()
    where stored.label_keys <> excluded.label_keys`.execute(db);
}

/** The statements that make the two roles which all readers need, as far as those are lacking. */
async function commonRoles(db: Db): Promise<string[]> {
  const { views, readers } = await rolesOfRules(db);
  return [
    ...((await hasRole(db, views)) ? [] : [`create role ${quoted(views)};`]),
    ...(await grantToOwner(db, views)),
    ...((await hasRole(db, readers)) ? [] : [`create role ${quoted(readers)};`]),
  ];
}

const rightsOf = async (db: Db, role: string) => [
  ...(await commonRoles(db)),
  `grant ${quoted(await roleName(db, 'readers'))} to ${quoted(role)};`,
  // Only a role's members may end its sessions.
  ...(await grantToOwner(db, role)),
  ...readingDefaults(role),
];

/** What someone who may create roles must run. Empty once they have. */
async function lackingRoles(db: Db, role: string): Promise<string[]> {
  const membership = sql`
    select from pg_roles as login, pg_roles as readers
    where login.rolname = ${role} and readers.rolname = ${await roleName(db, 'readers')} and pg_has_role(login.oid, readers.oid, 'usage')`;
  if ((await rowsOf(db, membership)).length > 0) return commonRoles(db);
  return [...((await hasRole(db, role)) ? [] : [`create role ${quoted(role)} login;`]), ...(await rightsOf(db, role))];
}

/** A short transaction for each relation, so that syncs and other readers go on meanwhile. */
export async function closeWarehouse(db: Db, sayWaiting: (line: string) => void): Promise<void> {
  for (const step of await lackingRules(db))
    await outwaitingReaders(db, sayWaiting, () =>
      db.transaction().execute(async (trx) => {
        await lockRoles(trx);
        await sql.raw(`set local lock_timeout = ${LOCK_TIMEOUT}; ${step}`).execute(trx);
      }),
    );
}

/** Returns whether it could. Some servers let no ordinary user end another's session. */
const endSessions = (db: Db, role: string) =>
  sql`select pg_terminate_backend(pid, 2000) from pg_stat_activity where usename = ${role}`
    .execute(db)
    .then(() => true)
    .catch((error) => (isRoleRefused(error) ? false : Promise.reject(error)));

export type ReaderAccess = Access | { statements: string[] } | { url: string; lacksPassword: true };

/** Where Tubewell may not create roles, it gives the statements that do. Once those have been run, it does the rest. */
export async function readerAccess(
  warehouse: Warehouse,
  vault: Vault,
  { role, rotate }: { role: string; rotate?: boolean | undefined },
  say = (_line: string) => {},
): Promise<ReaderAccess> {
  const { db, url } = warehouse;
  const access = await accessOf(warehouse, vault, { role, rotate, setUp: (trx) => rightsOf(trx, role) });
  if ('obstacle' in access && access.obstacle === 'otherKey') return access;
  const statements = await lackingRoles(db, role);
  if (statements.length > 0) return { statements };
  await closeWarehouse(db, say);
  if ('obstacle' in access) return rotate ? access : { url: asUser(url, role), lacksPassword: true };
  if (rotate && !(await endSessions(db, role)))
    say(`This database user may not end the sessions that ${role} has open. Have the server's administrator end them.`);
  return access;
}

/** The role reads no row from the first step on. Returns the statement that is left for another to run, if it could not be dropped. */
export async function removeReader(db: Db, { name, role }: Reader): Promise<string | undefined> {
  await db.transaction().execute(async (trx) => {
    await trx.deleteFrom('pipeline.readers').where('name', '=', name).execute();
    await forgetPassword(trx, role);
  });
  if (!(await hasRole(db, role))) return undefined;
  const drop = `drop role ${quoted(role)};`;
  try {
    await sql.raw(`alter role ${quoted(role)} nologin`).execute(db);
    await endSessions(db, role);
    await sql.raw(drop).execute(db);
    return undefined;
  } catch (error) {
    // It owns something, or has been given rights by someone else.
    if (codeOf(error) === '2BP01') return `drop owned by ${quoted(role)}; ${drop}`;
    if (isRoleRefused(error)) return drop;
    throw error;
  }
}
