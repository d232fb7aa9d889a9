import { sql } from 'kysely';
import type { Db } from './database.ts';
import { rowsOf } from './queries.ts';

/** Does what autovacuum would, for a server that seldom runs long enough for it. Without statistics, views are slow. */
export async function vacuumIfDue(db: Db): Promise<void> {
  const query = sql<{ name: string }>`
    select relid::regclass::text as name from pg_stat_user_tables join pg_class on oid = relid
    where greatest(n_mod_since_analyze, n_dead_tup) > 500 + 0.2 * reltuples and relpersistence = 'p'`;
  const due = await rowsOf(db, query);
  if (due.length > 0)
    await sql.raw(`vacuum (analyze, skip_locked) ${due.map(({ name }) => name).join(', ')}`).execute(db);
}
