import { sql } from 'kysely';
import { type Db, rowsOf } from './database.ts';
import type { ChannelRun } from './runs.ts';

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

/** Past this many new rows, the build would hold up the command for seconds. */
const QUICK_BUILD_ROWS = 50_000;

/** After a sync. A large first load is left to finish at once, and the next sync or worker builds the index. */
export async function buildSearchIndexUnlessCostly(
  db: Db,
  runs: ChannelRun[],
  say: (line: string) => void,
): Promise<void> {
  if (runs.some(({ status }) => status !== 'done') || (await hasSearchIndex(db))) return;
  if (runs.reduce((sum, run) => sum + Number(run.rows_changed), 0) <= QUICK_BUILD_ROWS) await buildSearchIndex(db);
  else say('Text search is not indexed yet. The next sync, `tubewell up` or `tubewell migrate` does that.');
}
