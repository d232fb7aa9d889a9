import { sql } from 'kysely';
import { distinctBy } from '../../common/lists.ts';
import type { Db } from '../database.ts';
import { anyOf, names, recordset, storableJson } from '../queries.ts';
import { columnArrays } from './column-arrays.ts';
import { type Rows, specOf, type TableName } from './tables.ts';

/**
 * The one upsert. It writes only rows that differ, brings back those marked removed, and returns how many it wrote.
 * Of rows with the same key the last wins. With `areNew` it is a quarter cheaper, and fails if one is stored after all.
 */
export async function upsert<Name extends TableName>(
  db: Db,
  table: Name,
  rows: Rows[Name][],
  now: Date,
  { areNew = false } = {},
) {
  const [first] = rows;
  if (!first) return 0;
  const { key, removal, history, types, replaceIf = 'true' } = specOf(table);
  const distinct = distinctBy(rows, (row) => row[key]);
  const columns = Object.keys(first);
  // Only chat keeps fields that no schema has cleaned.
  const asJson = table === 'live_chat_messages' ? storableJson : JSON.stringify;
  const source = types ? columnArrays(distinct, columns, types) : recordset(`youtube.${table}`, asJson(distinct));
  const compared = removal ? [...columns, removal] : columns;
  const orUpdate = () => sql`
    on conflict (${sql.id(key)}) do update
    set (${names(compared)}, changed_at) = (${names(compared, 'excluded')}, excluded.changed_at)
    where (${names(compared, 'stored')}) is distinct from (${names(compared, 'excluded')}) and ${sql.raw(replaceIf)}`;

  const result = await sql`
    insert into ${sql.id('youtube', table)} as stored (${names(columns)}, changed_at)
    select ${names(columns)}, ${now} from ${source} as fresh ${areNew ? sql`` : orUpdate()}
  `.execute(db);

  if (history && result.numAffectedRows) {
    const kept = [...new Set([key, 'channel_id', ...history.columns])];
    await sql`
      insert into ${sql.id('youtube', history.table)} (${names(kept)}, observed_at)
      select ${names(kept, 'fresh')}, ${now} from ${source} as fresh
      left join lateral (
        select * from ${sql.id('youtube', history.table)} as version
        where version.${sql.id(key)} = fresh.${sql.id(key)} order by observed_at desc limit 1
      ) as latest on true
      where (${names(kept, 'latest')}) is distinct from (${names(kept, 'fresh')})
      on conflict do nothing
    `.execute(db);
  }
  return Number(result.numAffectedRows);
}

/** Marks the rows whose `column` has one of these values, but for those whose key is among the `spared`. */
export async function remove<Name extends TableName>(
  db: Db,
  table: Name,
  column: keyof Rows[Name] & string,
  values: string[],
  now: Date,
  spared: string[] = [],
): Promise<void> {
  if (values.length === 0) return;
  const { key, removal = 'removed_at' } = specOf(table);
  await sql`
    update ${sql.id('youtube', table)} set ${sql.id(removal)} = ${now}, changed_at = ${now}
    where ${sql.id(column)} = ${anyOf(values)} and ${sql.id(removal)} is null and ${sql.id(key)} <> all (${spared})
  `.execute(db);
}
