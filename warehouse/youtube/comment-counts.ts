import { expressionBuilder, sql } from 'kysely';
import { DAY } from '../../common/time.ts';
import type { Db, Tables } from '../database.ts';
import type { Doubt } from '../pipeline/tables.ts';
import { anyOf, recordset, rowCount, rowsOf, selectFor } from '../queries.ts';
import { checkedVideos, isVisible, KEEP_SURPLUS, updateChecks } from './videos.ts';

/** How long a video's count may take to follow a new or deleted comment. */
export const COUNT_LAG = DAY;
/** YouTube's count sometimes reads 0 for a while. That is assumed if more comments than this are stored. */
const HANDFUL = 5;

/** One sync's search of a channel for late replies and deletions. */
export interface Search {
  db: Db;
  channelId: string;
  now: Date;
  seesPrivate: boolean;
  /** Only the followed videos whose comments were asked for. */
  isOfFollowed?: boolean;
}

/** A video whose threads are all to be listed. */
export interface Walk {
  videoId: string;
  /** YouTube's count when the walk was planned, and when that count was read. */
  count: number | null;
  countedAt: string;
}

/** Current videos that can be seen, but for those that wait because their last walk was refused. */
const walkable = ({ db, channelId, now, seesPrivate, isOfFollowed = false }: Search) =>
  checkedVideos(db, channelId)
    .select((eb) => ['v.video_id as videoId', eb.cast<number | null>('comment_count', 'float8').as('count')])
    .select((eb) => eb.fn<string>('to_json', ['c.counted_at']).as('countedAt'))
    .where('v.removed_at', 'is', null)
    .where(isVisible(seesPrivate))
    .where((eb) => eb('c.retry_at', 'is', null).or('c.retry_at', '<=', now))
    .$if(isOfFollowed, (videos) =>
      videos.where(
        'v.video_id',
        'in',
        selectFor(db, 'pipeline.followed_videos', channelId, { wants_comments: true, is_dropped: false }).select(
          'video_id',
        ),
      ),
    );

export const walksOf = (search: Search, videoIds: string[]): Promise<Walk[]> =>
  walkable(search).where('v.video_id', '=', anyOf(videoIds)).execute();

/** How many stored comments of the video `c` were posted by `moment`. As a join, Postgres plans this badly just after a load. */
const storedAt = (moment: 'c.base_at' | 'c.counted_at') =>
  expressionBuilder<Tables & { c: Tables['pipeline.video_checks'] }, 'c'>()
    .selectFrom('youtube.comments as m')
    .select(rowCount)
    .whereRef('m.video_id', '=', 'c.video_id')
    .where('m.removed_at', 'is', null)
    .whereRef('m.published_at', '<=', moment)
    .$asScalar();

const lag = sql`${sql.lit(COUNT_LAG)} * interval '1 ms'`;

/**
 * Stores the surplus of each video that was just read whole: with a count of 52 and 50 comments listed, it is 2. A count that
 * lags, is missing or reads 0 does not lower an earlier surplus, or its recovery would look like new replies.
 * Returns the videos that the channel-wide listing may have missed, which need a walk first: those that have a count and no
 * comments, and those that have too few and are older than `reachedAt`, the oldest thread that it listed.
 */
export async function learnSurpluses(search: Search, reachedAt: Date) {
  const fresh = walkable(search)
    .select(['c.steps_taken', 'c.walked_at', 'v.published_at', 'c.base_count', storedAt('c.base_at').as('stored')])
    .where('c.surplus', 'is', null)
    .where('c.base_at', 'is not', null);
  const query = sql<Walk & Pick<Drift, 'steps_taken'>>`
    with fresh as materialized ${fresh},
    tested as (
      select *, walked_at is null and coalesce(base_count, 0) > stored and (stored = 0 or published_at < ${reachedAt}) as needs_walk
      from fresh
    ),
    learnt as (
      update pipeline.video_checks as c
      set walked_at = coalesce(c.walked_at, c.base_at), seen_count = coalesce(c.seen_count, c.base_count),
        surplus = case
          when c.base_count is null or c.base_count = 0 and stored > ${sql.lit(HANDFUL)} then coalesce(earlier_surplus, 0)
          when c.base_count - stored >= coalesce(earlier_surplus, 0) then c.base_count - stored
          else least(coalesce(earlier_surplus, 0), c.base_count - stored + (
            select count(*) from youtube.comments as m
            where m.video_id = c.video_id and m.removed_at is null and m.published_at between c.base_at - ${lag} and c.base_at))
        end
      from tested where c.video_id = tested."videoId" and not needs_walk
    )
    select "videoId", count, "countedAt", steps_taken from tested where needs_walk`;
  return rowsOf(search.db, query);
}

/** A video whose count differs from its stored comments plus its surplus, or that still has a doubt from when it did. */
export interface Drift extends Walk {
  /** The count, less the surplus and the stored comments. */
  unexplained: number;
  /** The count, less what it was at the last sync. */
  moved: number;
  readsZero: boolean;
  threads: number;
  /** Comments that were posted or removed in the day before the count, which it may not show yet. */
  added: number;
  removed: number;
  doubt: Doubt | null;
  doubted_at: Date | null;
  walked_at: Date | null;
  /** How many of the steps in drift.ts this sync has passed for the video. */
  steps_taken: number;
}

export function findDrift(search: Search): Promise<Drift[]> {
  const counted = walkable(search)
    .select(['c.steps_taken', 'c.doubt', 'c.doubted_at', 'c.walked_at', 'c.counted_at', 'c.seen_count', 'c.surplus'])
    .select(storedAt('c.counted_at').as('stored'))
    .where('v.comment_count', 'is not', null)
    .where('c.surplus', 'is not', null);
  const query = sql<Drift>`
    with counted as materialized ${counted},
    drifting as materialized (select * from counted where count <> surplus + stored or doubt is not null)
    select "videoId", count, "countedAt", steps_taken, doubt, doubted_at, walked_at, tally.*,
      count - surplus - stored as unexplained, count - coalesce(seen_count, 0) as moved,
      count = 0 and stored > ${sql.lit(HANDFUL)} as "readsZero"
    from drifting
    cross join lateral (
      select
        count(*) filter (where removed_at is null and parent_id is null)::int as threads,
        count(*) filter (where removed_at is null and published_at between counted_at - ${lag} and counted_at)::int as added,
        count(*) filter (where removed_at > counted_at - ${lag})::int as removed
      from youtube.comments where video_id = drifting."videoId"
    ) as tally`;
  return rowsOf(search.db, query);
}

/** Videos that have comments, and were last walked before `before`. */
export const findStaleWalks = (search: Search, before: Date) =>
  walkable(search)
    .select('c.walked_at')
    .where('c.walked_at', '<', before)
    .where('v.comment_count', 'is not', null)
    .where((eb) => eb('v.comment_count', '>', '0').or(storedAt('c.counted_at'), '>', 0))
    .execute();

export async function noteStepsTaken(db: Db, steps: { video_id: string; steps_taken: number }[]): Promise<void> {
  await sql`
    update pipeline.video_checks as c set steps_taken = step.steps_taken
    from ${recordset('pipeline.video_checks', JSON.stringify(steps))} as step where c.video_id = step.video_id
  `.execute(db);
}

/** Stores each video's doubt, and its count for the next sync to compare with. A count that only reads 0 is not stored. */
export async function noteSearched(db: Db, channelId: string, drifts: Drift[], now: Date): Promise<void> {
  const doubts = drifts.map(({ videoId, doubt }) => ({ video_id: videoId, doubt }));
  const readingZero = drifts.filter(({ readsZero }) => readsZero).map(({ videoId }) => videoId);
  if (doubts.length > 0)
    await sql`
      update pipeline.video_checks as c
      set doubt = fresh.doubt, doubted_at = case when fresh.doubt is not null then coalesce(c.doubted_at, ${now}) end
      from ${recordset('pipeline.video_checks', JSON.stringify(doubts))} as fresh
      where c.video_id = fresh.video_id and c.doubt is distinct from fresh.doubt and c.doubt is distinct from 'loss'
    `.execute(db);
  const seen = sql`case when v.removed_at is not null or c.video_id = ${anyOf(readingZero)} then c.seen_count else coalesce(v.comment_count, c.seen_count) end`;
  await sql`
    update pipeline.video_checks as c set steps_taken = 0, seen_count = ${seen}
    from youtube.videos as v
    where c.channel_id = ${channelId} and v.channel_id = c.channel_id and v.video_id = c.video_id
      and (c.steps_taken > 0 or c.seen_count is distinct from ${seen})
  `.execute(db);
}

/** Makes the next sync walk these videos, whatever their size and their counts. */
export const noteCommentsLost = (db: Db, videoIds: string[], now: Date) =>
  updateChecks(db, videoIds, { ...KEEP_SURPLUS, doubt: 'loss', doubted_at: now, retry_at: null });

/** Ends the video's doubt. Its surplus is cleared, and `learnSurpluses` works it out again once the replies are in. */
export function noteWalked(db: Db, { videoId, count, countedAt }: Walk, walked_at: Date) {
  const base_count = count?.toString() ?? null;
  return updateChecks(db, [videoId], {
    base_count,
    base_at: new Date(countedAt),
    ...(count && { seen_count: base_count }),
    earlier_surplus: sql`coalesce(surplus, earlier_surplus)`,
    surplus: null,
    doubt: null,
    doubted_at: null,
    retry_at: null,
    walked_at,
  });
}
