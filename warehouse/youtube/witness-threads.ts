import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, firstValue, valuesOf } from '../queries.ts';
import { currentVideos } from './videos.ts';

const FROM_EACH_VIDEO = 3;

const countedVideos = (db: Db, channelId: string) =>
  currentVideos(db, channelId)
    .where('comment_count', '>', '0')
    .where(sql<boolean>`privacy_status is distinct from 'private'`);

const storedOfVideo = (db: Db) =>
  db
    .selectFrom('youtube.comments')
    .where('video_id', '=', sql.ref<string>('counted.video_id'))
    .where('removed_at', 'is', null)
    .where('parent_id', 'is', null);

/** Stored threads that anyone should be able to look up, since their videos count comments. They come from several videos. */
export function witnessThreads(db: Db, channelId: string, but: string[], limit: number): Promise<string[]> {
  const videos = countedVideos(db, channelId).select('video_id').orderBy('published_at', 'desc');
  const others = storedOfVideo(db).where((eb) => eb.not(eb('comment_id', '=', anyOf(but))));
  const some = others.select('comment_id').limit(FROM_EACH_VIDEO).as('some');
  return valuesOf(db.selectFrom(videos.as('counted')).crossJoinLateral(some).select('some.comment_id').limit(limit));
}

export const hasCountedThreads = async (db: Db, channelId: string): Promise<boolean> =>
  (await witnessThreads(db, channelId, [], 1)).length > 0;

/** The ids of the videos that count comments and have stored ones, those with the highest count first. */
export function videosWithCountedThreads(
  db: Db,
  channelId: string,
  limit = Number.MAX_SAFE_INTEGER,
): Promise<string[]> {
  const counted = countedVideos(db, channelId).select(['video_id', 'comment_count']).as('counted');
  const videos = db
    .selectFrom(counted)
    .select('video_id')
    .where((eb) => eb.exists(storedOfVideo(db)));
  return valuesOf(videos.orderBy('comment_count', 'desc').limit(limit));
}

/** How many comments the channel's videos count, if none at all is stored. Otherwise 0. */
export async function countedWithNoneStored(db: Db, channelId: string): Promise<number> {
  if (await hasCountedThreads(db, channelId)) return 0;
  const counted = countedVideos(db, channelId).select((eb) => eb.fn.sum('comment_count').as('comments'));
  return Number(await firstValue(counted));
}
