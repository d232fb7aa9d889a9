import { sql } from 'kysely';
import { type Db, rowsOf } from '../database.ts';

/** A video whose comments are to be read one video at a time. */
export interface Walk {
  videoId: string;
  /** YouTube's count when the walk was planned, and when it was taken. */
  count: number | null;
  countedAt: string;
  /** How far the count has moved beyond what the stored rows explain. 0 asks for the whole video. */
  unexplained: number;
}

const WALK_COLUMNS = sql`v.video_id as "videoId", v.comment_count::float8 as count, to_json(c.counted_at) as "countedAt"`;

const isDue = (now: Date) => sql`v.removed_at is null and (c.retry_at is null or c.retry_at <= ${now})`;

/** Stored comments that a count taken at `moment` would have included. A join would be planned badly after a load. */
const storedAt = (moment: string) => sql`(
  select count(*) from youtube.comments as m
  where m.video_id = c.video_id and m.removed_at is null and m.published_at <= ${sql.ref(moment)}
)`;

/**
 * Learns how many comments each newly read video has that YouTube counts and does not list. A video is not trusted, and
 * is returned instead, if it has comments and none arrived, or falls short and is older than the listing reached.
 */
export async function settleBaselines(db: Db, channelId: string, reachedAt: Date, now: Date): Promise<Walk[]> {
  return rowsOf(
    db,
    sql<Walk>`
    with fresh as materialized (
      select ${WALK_COLUMNS}, c.walked_at, v.published_at, coalesce(c.base_count, 0) as base_count, ${storedAt('c.base_at')} as stored
      from pipeline.video_checks as c
      join youtube.videos as v using (video_id)
      where c.channel_id = ${channelId} and c.unlisted_count is null and c.base_at is not null and ${isDue(now)}
    ),
    judged as (
      select *, walked_at is null and base_count > stored and (stored = 0 or published_at < ${reachedAt}) as is_doubtful from fresh
    ),
    settled as (
      update pipeline.video_checks as c
      set unlisted_count = judged.base_count - judged.stored, walked_at = coalesce(c.walked_at, c.base_at)
      from judged where c.video_id = judged."videoId" and not is_doubtful
    )
    select "videoId", count, "countedAt", 0 as unexplained from judged where is_doubtful
  `,
  );
}

/** Videos whose count has moved in a way that the stored comments do not explain: late replies or deletions. */
export async function findDrift(db: Db, channelId: string, now: Date): Promise<Walk[]> {
  return rowsOf(
    db,
    sql<Walk>`
    with videos as materialized (
      select ${WALK_COLUMNS}, (v.comment_count - c.unlisted_count - ${storedAt('c.counted_at')})::float8 as unexplained
      from pipeline.video_checks as c
      join youtube.videos as v using (video_id)
      where c.channel_id = ${channelId} and ${isDue(now)}
    )
    select * from videos where unexplained <> 0
  `,
  );
}

/** Videos whose comments were last read before `before`, oldest first. Those with none need no call. */
export async function findStaleWalks(
  db: Db,
  channelId: string,
  before: Date,
  now: Date,
): Promise<(Walk & { walkedAt: Date })[]> {
  return rowsOf(
    db,
    sql<Walk & { walkedAt: Date }>`
    select ${WALK_COLUMNS}, 0 as unexplained, c.walked_at as "walkedAt"
    from pipeline.video_checks as c
    join youtube.videos as v using (video_id)
    where c.channel_id = ${channelId} and c.walked_at < ${before} and ${isDue(now)} and v.comment_count is not null
      and (v.comment_count > 0 or ${storedAt('c.counted_at')} > 0)
    order by c.walked_at
  `,
  );
}

/** Makes a finished walk the new baseline. Its unlisted count is learnt later, once its replies are in. */
export async function noteWalked(db: Db, walk: Walk, now: Date): Promise<void> {
  await db
    .updateTable('pipeline.video_checks')
    .set({ walked_at: now, base_count: walk.count, base_at: new Date(walk.countedAt), unlisted_count: null })
    .where('video_id', '=', walk.videoId)
    .execute();
}

export async function postponeWalk(db: Db, videoId: string, until: Date): Promise<void> {
  await db.updateTable('pipeline.video_checks').set({ retry_at: until }).where('video_id', '=', videoId).execute();
}

/** After a channel-wide listing, videos count as walked unless they have stored threads beyond its reach. */
export async function noteListed(db: Db, channelId: string, startedAt: Date, reachedAt: Date): Promise<void> {
  await sql`
    update pipeline.video_checks as c set walked_at = ${startedAt}
    where channel_id = ${channelId} and walked_at < ${startedAt} and not exists (
      select from youtube.comments as m
      where m.video_id = c.video_id and m.parent_id is null and m.removed_at is null and m.published_at < ${reachedAt}
    )
  `.execute(db);
}

export interface StoredThread {
  replyCount: number;
  replyIds: string[];
}

/** What is stored of these threads, leaving out removed comments. */
export async function storedThreads(db: Db, threadIds: string[]): Promise<Map<string, StoredThread>> {
  const rows = await rowsOf(
    db,
    sql<StoredThread & { id: string }>`
    select t.comment_id as id, coalesce(t.reply_count, 0)::float8 as "replyCount",
      array(select r.comment_id from youtube.comments as r where r.parent_id = t.comment_id and r.removed_at is null) as "replyIds"
    from youtube.comments as t
    where t.comment_id = any (${threadIds}::text[]) and t.removed_at is null
  `,
  );
  return new Map(rows.map((row) => [row.id, row]));
}

/** A video's stored threads within a span of time, each with the number of comments that would go with it. */
export function storedThreadsBetween(db: Db, videoId: string, from: string, before: string) {
  return rowsOf(
    db,
    sql<{ id: string; size: number }>`
    select t.comment_id as id,
      1 + (select count(*) from youtube.comments as r where r.parent_id = t.comment_id and r.removed_at is null)::int as size
    from youtube.comments as t
    where t.video_id = ${videoId} and t.parent_id is null and t.removed_at is null
      and t.published_at >= ${from}::timestamptz and t.published_at < ${before}::timestamptz
  `,
  );
}
