// What incremental readers go by: the time of each row's last write, and the keys of the rows that were deleted.

import { sql } from 'kysely';
import pg from 'pg';
import type { ClaimedTable } from '../resources/index.ts';
import { claimedTables } from './claims.ts';
import type { Db } from './database.ts';
import { rowsOf } from './queries.ts';

/** YouTube's rules have a copy refreshed that often in any case. */
const ERASURES_KEPT_DAYS = 30;

/** These hold words that an owner's grant gave, which must not outlast the grant in the erasures. */
const WORDS = ['term', 'referrer'];

/** The columns by which changes are told. A report's lines have no key, and are replaced a file at a time. */
export const changeKeyOf = ({ key, isOfNetwork }: ClaimedTable): readonly string[] => {
  if (key.length > 0) return key.filter((column) => !WORDS.includes(column));
  return isOfNetwork ? ['content_owner', 'file_day'] : ['channel_id', 'date'];
};

function trackingOf(table: ClaimedTable): string {
  const { name } = table;
  const key = changeKeyOf(table);
  const keyOf = (row: string) => key.map((column) => `${row}.${pg.escapeIdentifier(column)}`).join(', ');
  const noting = `execute function pipeline.note_erasures(${key.map(pg.escapeLiteral).join(', ')})`;
  // A BRIN index costs a load almost nothing. Comments change all over their table, so analysis-indexes.ts gives them a B-tree.
  const index = `create index if not exists ${name.split('.')[1]}_by_load on ${name} using brin (loaded_at) with (pages_per_range = 32);`;
  return `
    create or replace trigger stamp before update on ${name} for each row execute function pipeline.stamp_row();
    create or replace trigger note_deleted after delete on ${name} referencing old table as gone ${noting};
    create or replace trigger note_moved after update of ${key.map(pg.escapeIdentifier).join(', ')} on ${name} for each row
      when ((${keyOf('old')}) is distinct from (${keyOf('new')})) ${noting};
    ${name === 'youtube.comments' ? '' : index}`;
}

/** Gives its triggers and its index to each table of data that lacks them, or only to one. */
export async function trackChanges(trx: Db, only?: string): Promise<void> {
  const claimed = await claimedTables(trx);
  const untracked = sql<{ name: string }>`
    select name from unnest(${only ? [only] : claimed.map(({ name }) => name)}::text[]) as name
    where to_regclass(name) is not null
      and (select count(*) from pg_trigger where tgrelid = to_regclass(name) and tgname in ('stamp', 'note_deleted', 'note_moved')) < 3`;
  const names = (await rowsOf(trx, untracked)).map(({ name }) => name);
  const tables = claimed.filter(({ name }) => names.includes(name));
  if (tables.length > 0) await sql.raw(tables.map(trackingOf).join('\n')).execute(trx);
}

/** A reader that has not yet seen one of the pruned keys learns from the watermark that it must start again. */
export const pruneErasures = (db: Db) =>
  sql`
    with pruned as (
      delete from pipeline.erasures where erased_at < now() - ${ERASURES_KEPT_DAYS}::int * interval '24 hours' returning erased_at
    ),
    latest as (select max(erased_at) + interval '1 microsecond' as after from pruned)
    update pipeline.settings set changes_kept_from = after from latest where after > changes_kept_from`.execute(db);

/** After a restore, a copy may hold rows that the warehouse has never had. */
export const outdateCopies = (db: Db) =>
  sql`update pipeline.settings set changes_kept_from = clock_timestamp()`.execute(db);
