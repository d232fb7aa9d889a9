import { sql } from 'kysely';
import type { Db } from '../database.ts';
import type { ChannelRun } from '../pipeline/runs.ts';
import { rowsOf } from '../queries.ts';

/**
 * Indexes on comments that a first load does not need. No migration makes them, because building them after a first load
 * costs a fraction of keeping them up during one. Queries give the same answers without them.
 */
const INDEXES = {
  comments_by_channel: '(channel_id)',
  // Each sync counts every video's comments, and with this one it need not read them.
  comments_by_video: '(video_id, published_at) where removed_at is null',
  comments_by_owner:
    '(parent_id) where author_channel_id = channel_id and parent_id is not null and removed_at is null',
  comments_search: "using gin (to_tsvector('simple', reporting.searchable(text)))",
  comments_by_time: `(channel_id, date_bin('15 minutes', published_at, timestamptz '2000-01-01Z'))
    include (published_at, parent_id, author_channel_id, like_count) where removed_at is null`,
  comments_by_author:
    '(channel_id, author_channel_id) include (author_name, like_count, published_at) where removed_at is null',
};

/** Past this many new rows, the build would hold up the command for seconds. */
const QUICK_BUILD_ROWS = 50_000;

async function missingIndexes(db: Db): Promise<[name: string, definition: string][]> {
  const query = sql<{ name: string }>`
    select relname as name from pg_index join pg_class on oid = indexrelid where indrelid = 'youtube.comments'::regclass and indisvalid`;
  const valid = await rowsOf(db, query);
  return Object.entries(INDEXES).filter(([wanted]) => !valid.some(({ name }) => name === wanted));
}

/** Builds those that are missing, without blocking writers. */
export async function buildAnalysisIndexes(db: Db): Promise<void> {
  await db.connection().execute(async (connection) => {
    const locking = sql<{ held: boolean }>`select pg_try_advisory_lock(hashtext('tubewell indexes')) as held`;
    const [lock] = await rowsOf(connection, locking);
    if (!lock?.held) return;
    try {
      const missing = await missingIndexes(connection);
      for (const [name, definition] of missing) {
        // A build that was interrupted leaves an invalid index behind.
        await sql`drop index concurrently if exists ${sql.id('youtube', name)}`.execute(connection);
        await sql`create index concurrently ${sql.id(name)} on youtube.comments ${sql.raw(definition)}`.execute(
          connection,
        );
      }
      if (missing.length > 0) await sql`analyze youtube.comments`.execute(connection);
    } finally {
      await sql`select pg_advisory_unlock(hashtext('tubewell indexes'))`.execute(connection);
    }
  });
}

/** After a sync. A large first load is left to finish at once, and the next sync or worker builds them. */
export async function buildAnalysisIndexesUnlessCostly(db: Db, runs: ChannelRun[], say: (line: string) => void) {
  if (runs.some(({ status }) => status !== 'done') || (await missingIndexes(db)).length === 0) return;
  if (runs.reduce((sum, run) => sum + Number(run.rows_changed), 0) > QUICK_BUILD_ROWS) {
    return say(
      'Comments are not indexed for search and analysis yet. The next sync, `tubewell up` or `tubewell migrate` does that.',
    );
  }
  // The rows are in, so a failure here is not the sync's.
  await buildAnalysisIndexes(db).catch(() =>
    say('The indexes for analysis could not be built. Run `tubewell migrate`.'),
  );
}
