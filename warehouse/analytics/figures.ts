import { sql } from 'kysely';
import { distinctBy } from '../../common/lists.ts';
import { claimOf } from '../../resources/index.ts';
import type { Figures } from '../../schema/analytics.ts';
import type { Db } from '../database.ts';
import { firstValue, names, recordset, rowsOf, selectFor } from '../queries.ts';
import type { AnalyticsTable } from './tables.ts';

/** Rows of the Analytics API for one table. */
export interface TableFigures {
  table: AnalyticsTable;
  rows: Figures[];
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

/** Writes the rows that differ, and returns how many. What a reply leaves out, a row or a value, stays as it is. */
export async function mergeFigures(db: Db, channelId: string, figures: TableFigures): Promise<number> {
  if (figures.rows.length === 0) return 0;
  const { key, source, columns, values } = asRelation(channelId, figures);
  const merged = sql.join(values.map((name) => sql`coalesce(${sql.id('excluded', name)}, ${sql.id('stored', name)})`));
  const result = await sql`
    insert into ${sql.table(figures.table)} as stored (${names(columns)}) select * from ${source}
    on conflict (${names(key)}) do update set (${names(values)}) = row(${merged})
    where row(${names(values, 'stored')}) is distinct from row(${merged})
  `.execute(db);
  return Number(result.numAffectedRows);
}

/** How each of these rows, fresh from YouTube, stands in the warehouse. */
export async function compareFigures(db: Db, channelId: string, figures: TableFigures) {
  if (figures.rows.length === 0) return [];
  const { key, source, values } = asRelation(channelId, figures);
  const given = sql.join(values.map((name) => sql`coalesce(${sql.id('fresh', name)}, ${sql.id('stored', name)})`));
  const id = key.filter((name) => name !== 'channel_id');
  const query = sql<{ id: string; row: Figures; state: 'missing' | 'stale' | 'same' }>`
    select concat_ws(' ', ${names(id, 'fresh')}) as id, to_json(fresh) as row, case
      when stored.channel_id is null then 'missing'
      when row(${names(values, 'stored')}) is distinct from row(${given}) then 'stale'
      else 'same'
    end as state
    from ${source} left join ${sql.table(figures.table)} as stored using (${names(key)})`;
  return rowsOf(db, query);
}

/** The days that the channel's totals cover. Each is null while there are none. */
export const coveredDays = (db: Db, channelId: string) =>
  selectFor(db, 'analytics.channel_days', channelId)
    .select(({ fn }) => [
      fn.min<string | null>('day').filterWhere('views', '>', '0').as('first'),
      fn.max<string | null>('day').filterWhere('views', 'is not', null).as('last'),
      fn.max<string | null>('day').filterWhere('estimated_revenue', 'is not', null).as('lastOfRevenue'),
    ])
    .executeTakeFirstOrThrow();

export const firstMonthOfTerms = (db: Db, channelId: string) =>
  firstValue(
    selectFor(db, 'analytics.search_terms', channelId)
      .select('period_start')
      .where(sql<boolean>`period_end - period_start <= 31`)
      .orderBy('period_start')
      .limit(1),
  );
