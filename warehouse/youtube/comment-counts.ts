import { expressionBuilder, sql } from 'kysely';
import type { Db, Tables } from '../database.ts';
import { rowCount, rowsOf, updateFor } from '../queries.ts';
import { checkedVideos, updateChecks } from './videos.ts';

/** A video whose comments are to be read one video at a time. */
export interface Walk {
  videoId: string;
  /** YouTube's count when the walk was planned, and when it was taken. */
  count: number | null;
  countedAt: string;
  /** How far the count has moved beyond what the stored rows explain. 0 asks for the whole video. */
  unexplained: number;
}

/** Videos that may be walked now, each with how often the search under way has walked it. */
const walkable = (db: Db, channelId: string, now: Date) =>
  checkedVideos(db, channelId)
    .select((eb) => ['v.video_id as videoId', 'c.walks', eb.cast<number | null>('comment_count', 'float8').as('count')])
    .select((eb) => eb.fn<string>('to_json', ['c.counted_at']).as('countedAt'))
    .where('v.removed_at', 'is', null)
    .where((eb) => eb('c.retry_at', 'is', null).or('c.retry_at', '<=', now));

/** The current comments of the video whose checks are `c`. A join would be planned badly after a load. */
const itsComments = expressionBuilder<Tables & { c: Tables['pipeline.video_checks'] }, 'c'>()
  .selectFrom('youtube.comments as m')
  .whereRef('m.video_id', '=', 'c.video_id')
  .where('m.removed_at', 'is', null);

/** Stored comments that a count taken at `moment` would have included. */
const storedAt = (moment: 'c.base_at' | 'c.counted_at') =>
  itsComments.select(rowCount).whereRef('m.published_at', '<=', moment).$asScalar();

/**
 * Learns how many comments each newly read video has that YouTube counts and does not list. A video is not trusted, and
 * is returned instead, if it has comments and none arrived, or falls short and is older than the listing reached.
 */
export async function settleBaselines(db: Db, channelId: string, reachedAt: Date, now: Date) {
  const fresh = walkable(db, channelId, now)
    .select(['c.walked_at', 'v.published_at', 'c.base_count', storedAt('c.base_at').as('stored')])
    .where('c.unlisted_count', 'is', null)
    .where('c.base_at', 'is not', null);
  const query = sql<Walk & { walks: number }>`
    with fresh as materialized ${fresh},
    judged as (
      select *, walked_at is null and coalesce(base_count, 0) > stored and (stored = 0 or published_at < ${reachedAt}) as is_doubtful
      from fresh
    ),
    settled as (
      update pipeline.video_checks as c
      set unlisted_count = coalesce(judged.base_count, 0) - judged.stored, walked_at = coalesce(c.walked_at, c.base_at)
      from judged where c.video_id = judged."videoId" and not is_doubtful
    )
    select "videoId", walks, count, "countedAt", 0 as unexplained from judged where is_doubtful`;
  return rowsOf(db, query);
}

/** Videos whose count has moved in a way that the stored comments do not explain: late replies or deletions. */
export function findDrift(db: Db, channelId: string, now: Date) {
  const videos = walkable(db, channelId, now).select(({ ref }) =>
    sql<number>`(${ref('v.comment_count')} - ${ref('c.unlisted_count')} - ${storedAt('c.counted_at')})::float8`.as(
      'unexplained',
    ),
  );
  const counted = db.with(
    (cte) => cte('videos').materialized(),
    () => videos,
  );
  return counted.selectFrom('videos').selectAll().where('unexplained', '<>', 0).execute();
}

/** Videos whose comments were last read before `before`. Those with none need no call. */
export const findStaleWalks = (db: Db, channelId: string, before: Date, now: Date) =>
  walkable(db, channelId, now)
    .select('c.walked_at')
    .where('c.walked_at', '<', before)
    .where('v.comment_count', 'is not', null)
    .where((eb) => eb('v.comment_count', '>', '0').or(storedAt('c.counted_at'), '>', 0))
    .execute();

export const countWalksBegun = (db: Db, videoIds: string[]) =>
  updateChecks(db, videoIds, { walks: (eb) => eb('walks', '+', 1) });

export const forgetWalksBegun = (db: Db, channelId: string) =>
  updateFor(db, 'pipeline.video_checks', channelId).set({ walks: 0 }).where('walks', '>', 0).execute();

/** Makes a finished walk the new baseline. Its unlisted count is learnt later, once its replies are in. */
export function noteWalked(db: Db, { videoId, count, countedAt }: Walk, walked_at: Date) {
  const baseline = { base_count: count?.toString() ?? null, base_at: new Date(countedAt), unlisted_count: null };
  return updateChecks(db, [videoId], { ...baseline, walked_at });
}

/** After a channel-wide listing, videos count as walked unless they have stored threads beyond its reach. */
export async function noteListed(db: Db, channelId: string, startedAt: Date, reachedAt: Date): Promise<void> {
  const beyond = itsComments.where('m.parent_id', 'is', null).where('m.published_at', '<', reachedAt);
  await db
    .updateTable('pipeline.video_checks as c')
    .set({ walked_at: startedAt })
    .where((eb) =>
      eb('channel_id', '=', channelId)
        .and('walked_at', '<', startedAt)
        .and(eb.not(eb.exists(beyond))),
    )
    .execute();
}
