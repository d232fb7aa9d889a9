import { sql } from 'kysely';
import { LOCK_TIMEOUT } from '../../common/policies.ts';
import { whoBlocks } from '../blockers.ts';
import type { Db } from '../database.ts';
import { rowsOf } from '../queries.ts';

/**
 * Indexes on comments that a first load does not need. No migration makes them, because building them after a first load
 * costs a fraction of keeping them up during one. Queries give the same answers without them.
 */
const INDEXES = {
  comments_by_channel: '(channel_id)',
  comments_by_load: '(loaded_at)',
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

/** Up to this many comments, all the indexes take well under a second. */
const QUICK_BUILD_ROWS = 20_000;
const LOOK_FOR_BLOCKERS_EVERY_MS = 2000;
const LOCK = sql`hashtext('tubewell indexes')`;

async function missingIndexes(db: Db): Promise<[name: string, definition: string][]> {
  const query = sql<{ name: string }>`
    select relname as name from pg_index join pg_class on oid = indexrelid where indrelid = 'youtube.comments'::regclass and indisvalid`;
  const valid = await rowsOf(db, query);
  return Object.entries(INDEXES).filter(([wanted]) => !valid.some(({ name }) => name === wanted));
}

async function buildMissing(db: Db, concurrently: 'concurrently' | ''): Promise<void> {
  const missing = await missingIndexes(db);
  for (const [name, definition] of missing) {
    // A build that was interrupted leaves an invalid index behind.
    await sql`drop index ${sql.raw(concurrently)} if exists ${sql.id('youtube', name)}`.execute(db);
    await sql`create index ${sql.raw(concurrently)} ${sql.id(name)} on youtube.comments ${sql.raw(definition)}`.execute(
      db,
    );
  }
  if (missing.length > 0) await sql`analyze youtube.comments`.execute(db);
}

/** Builds those that are missing. It holds up no reader or writer, but must wait for every older transaction, and says whose. */
export async function buildAnalysisIndexes(db: Db, sayWaiting = (_line: string) => {}): Promise<void> {
  await db.connection().execute(async (connection) => {
    const locking = sql<{
      held: boolean;
      pid: number;
    }>`select pg_try_advisory_lock(${LOCK}) as held, pg_backend_pid() as pid`;
    const [lock] = await rowsOf(connection, locking);
    if (!lock?.held) return;
    const timer = setInterval(async () => {
      const blockers = await whoBlocks(db, lock.pid).catch(() => '');
      if (blockers) sayWaiting(`An index of the comments is waiting to be built. ${blockers}`);
    }, LOOK_FOR_BLOCKERS_EVERY_MS);
    try {
      await buildMissing(connection, 'concurrently');
    } finally {
      clearInterval(timer);
      await sql`select pg_advisory_unlock(${LOCK})`.execute(connection);
    }
  });
}

/**
 * For the end of a sync, which waits for no index. Only those of a small table are built, and plainly, since that way
 * waits for no reader. Returns whether all are there or being built.
 */
export async function buildAnalysisIndexesIfQuick(db: Db): Promise<boolean> {
  if ((await missingIndexes(db)).length === 0) return true;
  const building = db.transaction().execute(async (trx) => {
    const query = sql<{ held: boolean; is_small: boolean }>`
      select set_config('lock_timeout', ${String(LOCK_TIMEOUT)}, true), pg_try_advisory_xact_lock(${LOCK}) as held,
        not exists (select from youtube.comments offset ${QUICK_BUILD_ROWS}) as is_small`;
    const [{ held = false, is_small = false } = {}] = await rowsOf(trx, query);
    if (held && is_small) await buildMissing(trx, '');
    return is_small || !held;
  });
  // The rows are in, so a failure here is not the sync's.
  return building.catch(() => false);
}
