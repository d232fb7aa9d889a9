// What keeps a client's reader to its own channels. Each table gets a row policy. A view reads as its owner, and a
// table's owner passes every policy, so the views are handed to a role that has no login and owns no table.

import { sql } from 'kysely';
import pg from 'pg';
import { claimedTables } from '../claims.ts';
import type { Db } from '../database.ts';
import { rowsOf } from '../queries.ts';
import { actsAs, hasRole, roleName } from './logins.ts';

/** These are about no channel, and every reader may read all of them. */
export const SHARED_TABLES = ['analytics.code_names', 'reporting.exchange_rates'];

/** reporting.views_at reads it with its caller's rights. A reader cannot name it, having no right to its schema. */
const READ_BY_FUNCTION = 'pipeline.video_checks';

interface Relation {
  name: string;
  is_view: boolean;
  columns: string[];
  /** Its user has row policies of their own on it. */
  is_secured: boolean;
  /** A table has its policy, or a view its owner. */
  has_rule: boolean;
  views_may_read: boolean;
  readers_may_read: boolean;
}

export const rolesOfRules = async (db: Db) => ({
  views: await roleName(db, 'views'),
  readers: await roleName(db, 'readers'),
});
type Roles = Awaited<ReturnType<typeof rolesOfRules>>;

/** Our own views, the tables that they read, and the tables of data. What users have made is not among them, and so stays closed. */
const relationsOf = async (db: Db, { views, readers }: Roles) =>
  rowsOf(
    db,
    sql<Relation>`
      with views as (
        select c.oid from pg_class as c, pipeline.settings
        where relkind = 'v' and relnamespace::regnamespace::text in ('reporting', 'pipeline') and view_digests ? relname
      ),
      ours as (
        select oid from views
        union select refobjid from pg_depend join pg_rewrite as r on r.oid = objid and classid = 'pg_rewrite'::regclass
          where ev_class in (select oid from views) and refclassid = 'pg_class'::regclass
        union select to_regclass(unnest(${[...(await claimedTables(db)).map(({ name }) => name), ...SHARED_TABLES, READ_BY_FUNCTION]}::text[]))
      )
      select
        relnamespace::regnamespace || '.' || relname as name, relkind = 'v' as is_view,
        array(select attname::text from pg_attribute where attrelid = c.oid and not attisdropped) as columns, 
        relrowsecurity and not exists (select from pg_policy where polrelid = c.oid and polname = 'as_granted' and polroles = '{0}') as is_secured,
        case relkind when 'v' then pg_get_userbyid(relowner) = ${views}
          else relrowsecurity and exists (select from pg_policy where polrelid = c.oid and polname = 'client_readers') end as has_rule,
        has_table_privilege(${views}::name, c.oid, 'select') as views_may_read,
        has_table_privilege(${readers}::name, c.oid, 'select') as readers_may_read
      from pg_class as c
      where c.oid in (select oid from ours) and relnamespace <> 'pg_catalog'::regnamespace
      order by 1`,
  );

/** A table that is not about channels shows a reader no row, and a row of no channel is shown to none. */
function ruleOf(name: string, columns: string[]): string {
  // A plain `= any` would be guessed to leave out a third of the rows, and Postgres would choose slower plans than the analyst's.
  const among = (column: string, list: string) =>
    `nullif(${column} = any ((select pipeline.${list}())::text[]), false) is not null`;
  const [ofChannel, ofLabel] = [among('channel_id', 'reader_channels'), among('label_key', 'reader_labels')];
  const ofLabels: Record<string, string> = {
    'pipeline.channel_labels': ofLabel,
    'pipeline.video_labels': `${ofLabel} and ${ofChannel}`,
  };
  // A line for a claim names the channel that has the video, but its money is the content owner's.
  const isOwnUpload = columns.includes('uploader_type') ? " and coalesce(uploader_type, '') !~* '^third'" : '';
  const ofNetwork = among("content_owner || ' ' || channel_id", 'reader_networks') + isOwnUpload;
  const ofOthers = columns.includes('file_day') ? ofNetwork : columns.includes('channel_id') ? ofChannel : 'false';
  return `reporting.reads_every_channel() or ${ofLabels[name] ?? ofOthers}`;
}

/**
 * A restrictive policy can only take rows away, whatever other policies allow. Postgres also needs one that allows, which
 * is for all roles unless the user's own policies already say who may read what.
 */
const policiesOf = ({ name, columns, is_secured }: Relation, ourRoles: string) => `
  alter table ${name} enable row level security;
  drop policy if exists client_readers on ${name};
  create policy client_readers on ${name} as restrictive using (${ruleOf(name, columns)});
  drop policy if exists as_granted on ${name};
  create policy as_granted on ${name} to ${is_secured ? ourRoles : 'public'} using (true);`;

/**
 * The steps that bring every relation, or only one, under its rule. Each locks one relation at most. Readers are given
 * their rights in the last, so they can open nothing until all is in place. There are none before the first reader is made.
 */
export async function lackingRules(db: Db, only?: string): Promise<string[]> {
  const roles = await rolesOfRules(db);
  if (!(await actsAs(db, roles.views)) || !(await hasRole(db, roles.readers))) return [];
  const [views, readers] = [pg.escapeIdentifier(roles.views), pg.escapeIdentifier(roles.readers)];
  const relations = (await relationsOf(db, roles)).filter(({ name }) => name === (only ?? name));
  const unruled = relations.filter(({ name, has_rule }) => !has_rule && !SHARED_TABLES.includes(name));
  const unread = relations.filter(({ views_may_read }) => !views_may_read);
  const unopened = relations.filter(
    ({ name, readers_may_read }) =>
      !readers_may_read && (/^(youtube|analytics|reporting)\./.test(name) || name === READ_BY_FUNCTION),
  );
  const grant = (these: Relation[], role: string) =>
    `grant select on ${these.map(({ name }) => name).join(', ')} to ${role};`;
  const [tables, ofViews] = [unruled.filter(({ is_view }) => !is_view), unruled.filter(({ is_view }) => is_view)];
  return [
    ...(unread.length > 0 ? [grant(unread, views)] : []),
    ...tables.map((table) => policiesOf(table, `${views}, ${readers}`)),
    // Postgres hands a view only to a role that could have made it.
    ...(ofViews.length > 0 ? [`grant create on schema reporting, pipeline to ${views};`] : []),
    ...ofViews.map(({ name }) => `alter view ${name} owner to ${views};`),
    ...(unopened.length > 0
      ? [
          `${grant(unopened, readers)} ${only ? '' : `grant usage on schema youtube, analytics, reporting to ${readers};`}`,
        ]
      : []),
  ];
}

/** For a transaction that has just made tables or views. */
export async function applyRules(trx: Db, only?: string): Promise<void> {
  for (const step of await lackingRules(trx, only)) await sql.raw(step).execute(trx);
}
