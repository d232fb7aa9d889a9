import { sql } from 'kysely';
import { type Db, rowsOf } from './database.ts';

export async function hasSearchIndex(db: Db): Promise<boolean> {
  const rows = await rowsOf(
    db,
    sql`select from pg_index where indexrelid = to_regclass('youtube.comments_search') and indisvalid`,
  );
  return rows.length > 0;
}

/**
 * Builds the comments' text index if it is missing, without blocking writers. No migration makes it, because building
 * it after a first load costs a fraction of keeping it up during one. Searches give the same answers without it.
 */
export async function buildSearchIndex(db: Db): Promise<void> {
  await db.connection().execute(async (connection) => {
    const [lock] = await rowsOf(
      connection,
      sql<{ held: boolean }>`select pg_try_advisory_lock(hashtext('tubewell search index')) as held`,
    );
    if (!lock?.held) return;
    try {
      if (await hasSearchIndex(connection)) return;
      // A build that was interrupted leaves an invalid index behind.
      await sql`drop index concurrently if exists youtube.comments_search`.execute(connection);
      await sql`create index concurrently comments_search on youtube.comments using gin (to_tsvector('simple', reporting.searchable(text)))`.execute(
        connection,
      );
      await sql`analyze youtube.comments`.execute(connection);
    } finally {
      await sql`select pg_advisory_unlock(hashtext('tubewell search index'))`.execute(connection);
    }
  });
}
