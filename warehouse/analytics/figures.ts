import { sql } from 'kysely';
import { distinctBy } from '../../common/lists.ts';
import { claimOf } from '../../resources/index.ts';
import type { Figures } from '../../schema/analytics.ts';
import type { Rejection } from '../../schema/page.ts';
import type { Query } from '../../youtube/analytics.ts';
import type { Db } from '../database.ts';
import { names, recordset, rowsOf } from '../queries.ts';
import { findRevisedAway, zeroRevisedAway } from './revised-away.ts';
import type { AnalyticsTable } from './tables.ts';

/** A reply of the Analytics API, with its rows as their table takes them. */
export interface TableFigures {
  query: Query;
  table: AnalyticsTable;
  rows: Figures[];
  rejected: Rejection[];
}

/** The rows as a relation `fresh`, with the columns that identify one and those that it brings. */
function asRelation(channelId: string, { table, rows }: TableFigures) {
  const key = [...claimOf(table).key];
  const distinct = distinctBy(rows, (row) => key.map((column) => row[column as keyof Figures]).join(' '));
  const columns = Object.keys(rows[0] ?? {});
  const source = sql`(select ${channelId}::text as channel_id, ${names(columns)} from ${recordset(table, JSON.stringify(distinct))}) as fresh`;
  const values = columns.filter((column) => !key.includes(column));
  return { key, source, columns: ['channel_id', ...columns], values };
}

/** Writes the rows that differ, and returns how many. A value that the reply leaves out stays as it is. */
export async function mergeFigures(db: Db, channelId: string, figures: TableFigures): Promise<number> {
  if (figures.rows.length === 0) return 0;
  const { key, source, columns, values } = asRelation(channelId, figures);
  if (values.length === 0) return 0;
  const merged = sql.join(values.map((name) => sql`coalesce(${sql.id('excluded', name)}, ${sql.id('stored', name)})`));
  const result = await sql`
    insert into ${sql.table(figures.table)} as stored (${names(columns)}) select * from ${source}
    on conflict (${names(key)}) do update set (${names(values)}) = row(${merged})
    where row(${names(values, 'stored')}) is distinct from row(${merged})
  `.execute(db);
  return Number(result.numAffectedRows) + (await zeroRevisedAway(db, channelId, figures));
}

/** How each row of the reply stands in the warehouse. A stored row that YouTube has revised to nothing is stale too. */
export async function compareFigures(db: Db, channelId: string, figures: TableFigures) {
  if (figures.rows.length === 0) return [];
  const { key, source, values } = asRelation(channelId, figures);
  if (values.length === 0) return [];
  const given = sql.join(values.map((name) => sql`coalesce(${sql.id('fresh', name)}, ${sql.id('stored', name)})`));
  const id = key.filter((name) => name !== 'channel_id');
  const query = sql<{ id: string; row: Figures; state: 'missing' | 'stale' | 'same' }>`
    select concat_ws(' ', ${names(id, 'fresh')}) as id, to_json(fresh) as row, case
      when stored.channel_id is null then 'missing'
      when row(${names(values, 'stored')}) is distinct from row(${given}) then 'stale'
      else 'same'
    end as state
    from ${source} left join ${sql.table(figures.table)} as stored using (${names(key)})`;
  const revised = await findRevisedAway(db, channelId, figures);
  return [...(await rowsOf(db, query)), ...revised.map((each) => ({ ...each, state: 'stale' as const }))];
}
