import { sql } from 'kysely';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import type { Db } from '../database.ts';
import { anyOf, deleteFor, rowsOf, updateFor } from '../queries.ts';
import type { Search } from './comment-counts.ts';
import { isVisible } from './videos.ts';

export const noteThreadsListed = (db: Db, channel_id: string, started_at: Date, thread_ids: string[]) =>
  db.insertInto('pipeline.listed_threads').values({ channel_id, started_at, thread_ids }).execute();

/** A video with stored threads that a channel-wide listing lacked, and how to learn what became of them. */
export interface LackingThreads {
  videoId: string | null;
  /** `none` if its comments are off or it cannot be seen, so that nothing can be learnt. */
  check: 'lookUp' | 'walk' | 'none';
  /** All of them, if they are to be looked up. */
  threadIds: string[];
}

/**
 * A few are looked up by id. If many are missing, or all, the listing does not reach the video: it is unlisted, or
 * beyond a limit of depth. A thread counts as stored if only its replies are, as when its author was forgotten.
 */
export function findLackingThreads({ db, channelId, seesPrivate }: Search, startedAt: Date, after: Date | null) {
  const query = sql<LackingThreads>`
    with listed as (
      select distinct unnest(thread_ids) as thread_id from pipeline.listed_threads
      where channel_id = ${channelId} and started_at = ${startedAt}
    ),
    stored as (
      select distinct video_id, coalesce(parent_id, comment_id) as thread_id from youtube.comments
      where channel_id = ${channelId} and removed_at is null and published_at < ${startedAt}
        and (${after}::timestamptz is null or parent_id is null and published_at > ${after})
    ),
    lacking as (
      select video_id, array_agg(thread_id) filter (where listed.thread_id is null) as thread_ids, count(listed.thread_id) = 0 as is_absent
      from stored left join listed using (thread_id)
      group by video_id having count(listed.thread_id) < count(*)
    ),
    checked as (
      select video_id, thread_ids, case
        when v.video_id is null then 'lookUp'
        when not ${isVisible(seesPrivate)} or is_absent and v.comment_count is null then 'none'
        when is_absent or cardinality(thread_ids) > ${sql.lit(IDS_PER_CALL)} then 'walk'
        else 'lookUp'
      end as "check"
      from lacking left join youtube.videos as v using (video_id)
    )
    select video_id as "videoId", "check", case when "check" = 'lookUp' then thread_ids else '{}' end as "threadIds" from checked`;
  return rowsOf(db, query);
}

/** Counts the channel-wide listing as a walk of every video, but for those that it `missed`. */
export async function noteListingCompared(db: Db, channelId: string, startedAt: Date, missed: string[] | 'all') {
  const ifLater = (column: string) => sql<never>`case when doubted_at > ${startedAt} then ${sql.ref(column)} end`;
  const walked = updateFor(db, 'pipeline.video_checks', channelId)
    .set({ walked_at: startedAt, doubt: ifLater('doubt'), doubted_at: ifLater('doubted_at') })
    .where('walked_at', '<', startedAt);
  if (missed !== 'all') await walked.where((eb) => eb.not(eb('video_id', '=', anyOf(missed)))).execute();
  await deleteFor(db, 'pipeline.listed_threads', channelId).where('started_at', '<=', startedAt).execute();
}
