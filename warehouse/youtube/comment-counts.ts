import { expressionBuilder, sql } from 'kysely';
import { DAY } from '../../common/time.ts';
import type { Db, Tables } from '../database.ts';
import type { Doubt } from '../pipeline/tables.ts';
import { anyOf, recordset, rowCount, rowsOf } from '../queries.ts';
import { checkedVideos, isVisible, SETTLED_CHECKS, updateChecks } from './videos.ts';

/** How long a video's count may take to follow a new or deleted comment. */
export const COUNT_LAG = DAY;
/** A count of 0 is not believed at first of a video that has more comments than this. */
const HANDFUL = 5;

/** Whose comments are searched, and when. */
export interface Search {
  db: Db;
  channelId: string;
  now: Date;
  seesPrivate: boolean;
}

/** A video whose comments are to be read one video at a time. */
export interface Walk {
  videoId: string;
  /** YouTube's count when the walk was planned, and when it was taken. */
  count: number | null;
  countedAt: string;
}

/** Videos that may be walked now. */
const walkable = ({ db, channelId, now, seesPrivate }: Search) =>
  checkedVideos(db, channelId)
    .select((eb) => ['v.video_id as videoId', eb.cast<number | null>('comment_count', 'float8').as('count')])
    .select((eb) => eb.fn<string>('to_json', ['c.counted_at']).as('countedAt'))
    .where('v.removed_at', 'is', null)
    .where(isVisible(seesPrivate))
    .where((eb) => eb('c.retry_at', 'is', null).or('c.retry_at', '<=', now));

export const walksOf = (search: Search, videoIds: string[]): Promise<Walk[]> =>
  walkable(search).where('v.video_id', '=', anyOf(videoIds)).execute();

/** Stored comments of the video `c` that a count taken at `moment` would have included. A join would be planned badly after a load. */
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
 * Learns how many comments each newly read video has that YouTube counts and does not list. A video is not trusted, and
 * is returned instead, if it has comments and none arrived, or falls short and is older than the listing reached.
 * The surplus is not lowered by a count that lags, is missing, or reads 0, as it would then seem to rise again.
 */
export async function settleBaselines(search: Search, reachedAt: Date) {
  const fresh = walkable(search)
    .select(['c.walks', 'c.walked_at', 'v.published_at', 'c.base_count', storedAt('c.base_at').as('stored')])
    .where('c.unlisted_count', 'is', null)
    .where('c.base_at', 'is not', null);
  const query = sql<Walk & Pick<Drift, 'walks'>>`
    with fresh as materialized ${fresh},
    judged as (
      select *, walked_at is null and coalesce(base_count, 0) > stored and (stored = 0 or published_at < ${reachedAt}) as is_doubtful
      from fresh
    ),
    settled as (
      update pipeline.video_checks as c
      set walked_at = coalesce(c.walked_at, c.base_at), seen_count = coalesce(c.seen_count, c.base_count),
        unlisted_count = case
          when c.base_count is null or c.base_count = 0 and stored > ${sql.lit(HANDFUL)} then coalesce(earlier_unlisted_count, 0)
          when c.base_count - stored >= coalesce(earlier_unlisted_count, 0) then c.base_count - stored
          else least(coalesce(earlier_unlisted_count, 0), c.base_count - stored + (
            select count(*) from youtube.comments as m
            where m.video_id = c.video_id and m.removed_at is null and m.published_at between c.base_at - ${lag} and c.base_at))
        end
      from judged where c.video_id = judged."videoId" and not is_doubtful
    )
    select "videoId", count, "countedAt", walks from judged where is_doubtful`;
  return rowsOf(search.db, query);
}

/** What is known of a video whose count and stored comments disagree, or did. */
export interface Drift extends Walk {
  /** How far the count is from what the stored comments explain. */
  unexplained: number;
  /** How far it has moved since the last search. */
  moved: number;
  readsZero: boolean;
  threads: number;
  /** Comments that came or went so lately that the count may not know. */
  added: number;
  removed: number;
  doubt: Doubt | null;
  doubted_at: Date | null;
  walked_at: Date | null;
  /** How many of its steps the search under way has taken. */
  walks: number;
}

export function findDrift(search: Search): Promise<Drift[]> {
  const counted = walkable(search)
    .select(['c.walks', 'c.doubt', 'c.doubted_at', 'c.walked_at', 'c.counted_at', 'c.seen_count', 'c.unlisted_count'])
    .select(storedAt('c.counted_at').as('stored'))
    .where('v.comment_count', 'is not', null)
    .where('c.unlisted_count', 'is not', null);
  const query = sql<Drift>`
    with counted as materialized ${counted},
    drifting as materialized (select * from counted where count <> unlisted_count + stored or doubt is not null)
    select "videoId", count, "countedAt", walks, doubt, doubted_at, walked_at, tally.*,
      count - unlisted_count - stored as unexplained, count - coalesce(seen_count, 0) as moved,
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

/** Videos whose comments were last read before `before`. Those with none need no call. */
export const findStaleWalks = (search: Search, before: Date) =>
  walkable(search)
    .select('c.walked_at')
    .where('c.walked_at', '<', before)
    .where('v.comment_count', 'is not', null)
    .where((eb) => eb('v.comment_count', '>', '0').or(storedAt('c.counted_at'), '>', 0))
    .execute();

export async function noteStepsTaken(db: Db, steps: { video_id: string; walks: number }[]): Promise<void> {
  await sql`
    update pipeline.video_checks as c set walks = step.walks
    from ${recordset('pipeline.video_checks', JSON.stringify(steps))} as step where c.video_id = step.video_id
  `.execute(db);
}

/** Ends a search: it keeps the doubts that remain, and the counts that it met, but for a 0 that is not believed. */
export async function noteSearched(db: Db, channelId: string, drifts: Drift[], now: Date): Promise<void> {
  const doubts = drifts.map(({ videoId, doubt }) => ({ video_id: videoId, doubt }));
  const disbelieved = drifts.filter(({ readsZero }) => readsZero).map(({ videoId }) => videoId);
  if (doubts.length > 0)
    await sql`
      update pipeline.video_checks as c
      set doubt = fresh.doubt, doubted_at = case when fresh.doubt is not null then coalesce(c.doubted_at, ${now}) end
      from ${recordset('pipeline.video_checks', JSON.stringify(doubts))} as fresh
      where c.video_id = fresh.video_id and c.doubt is distinct from fresh.doubt and c.doubt is distinct from 'loss'
    `.execute(db);
  const seen = sql`case when v.removed_at is not null or c.video_id = ${anyOf(disbelieved)} then c.seen_count else coalesce(v.comment_count, c.seen_count) end`;
  await sql`
    update pipeline.video_checks as c set walks = 0, seen_count = ${seen}
    from youtube.videos as v
    where c.channel_id = ${channelId} and v.channel_id = c.channel_id and v.video_id = c.video_id
      and (c.walks > 0 or c.seen_count is distinct from ${seen})
  `.execute(db);
}

/** Has the next sync read these videos' comments whole, whatever their size and their counts. */
export const noteCommentsLost = (db: Db, videoIds: string[], now: Date) =>
  updateChecks(db, videoIds, { ...SETTLED_CHECKS, doubt: 'loss', doubted_at: now, retry_at: null });

/** Makes a finished walk the new baseline. Its unlisted count is learnt later, once its replies are in. */
export function noteWalked(db: Db, { videoId, count, countedAt }: Walk, walked_at: Date) {
  const base_count = count?.toString() ?? null;
  return updateChecks(db, [videoId], {
    base_count,
    base_at: new Date(countedAt),
    ...(count && { seen_count: base_count }),
    earlier_unlisted_count: sql`coalesce(unlisted_count, earlier_unlisted_count)`,
    unlisted_count: null,
    doubt: null,
    doubted_at: null,
    retry_at: null,
    walked_at,
  });
}
