import { type RawBuilder, sql, type UpdateObject } from 'kysely';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import type { Db, Tables } from '../database.ts';
import { anyOf, countOf, hasRows, insertRows, selectFor, valuesOf } from '../queries.ts';
import { remove } from './upsert.ts';

export const hasAnyChannel = (db: Db): Promise<boolean> => hasRows(db.selectFrom('youtube.channels'));

export const storedChannel = (db: Db, channelId: string) =>
  selectFor(db, 'youtube.channels', channelId).selectAll().executeTakeFirst();

export const storedVideo = (db: Db, videoId: string) =>
  db.selectFrom('youtube.videos').selectAll().where('video_id', '=', videoId).executeTakeFirst();

export const currentVideos = (db: Db, channelId: string) =>
  selectFor(db, 'youtube.videos', channelId, { removed_at: null });

export const currentVideoIds = (db: Db, channelId: string) => currentVideos(db, channelId).select('video_id');

/** The channel's stored videos as `v`, each with its checks as `c`. */
export const checkedVideos = (db: Db, channelId: string) =>
  db
    .selectFrom('pipeline.video_checks as c')
    .innerJoin('youtube.videos as v', 'v.video_id', 'c.video_id')
    .where('c.channel_id', '=', channelId);

/** Leaves out private videos unless the owner's grant is in use. To a key, they look the same as deleted ones. */
export const isVisible = (seesPrivate: boolean) =>
  sql<boolean>`(${sql.lit(seesPrivate)} or v.privacy_status is distinct from 'private')`;

/** Whether YouTube's count says that the channel has public videos. */
export const countsVideos = async (db: Db, channelId: string): Promise<boolean> =>
  Number((await storedChannel(db, channelId))?.video_count) > 0;

/** Current videos that anyone can look up, those that were counted last first. */
export const witnessVideos = (db: Db, channelId: string, but: string[], limit: number): Promise<string[]> =>
  valuesOf(
    checkedVideos(db, channelId)
      .select('v.video_id')
      .where('v.removed_at', 'is', null)
      .where(isVisible(false))
      .where((eb) => eb.not(eb('v.video_id', '=', anyOf(but))))
      .orderBy('c.counted_at', (order) => order.desc().nullsLast())
      .limit(limit),
  );

export const privateAmong = (db: Db, channelId: string, video_id: string[]): Promise<string[]> =>
  valuesOf(selectFor(db, 'youtube.videos', channelId, { video_id, privacy_status: 'private' }).select('video_id'));

const isPublic = sql<boolean>`(coalesce(privacy_status, 'public') = 'public')`;

/** The ids of the current videos that are public, or of those that are not. */
export const videosThatAre = (db: Db, channelId: string, privacy: 'public' | 'not public'): Promise<string[]> =>
  valuesOf(currentVideoIds(db, channelId).where(isPublic, '=', privacy === 'public'));

export const updateChecks = (db: Db, videoIds: string[], values: UpdateObject<Tables, 'pipeline.video_checks'>) =>
  db.updateTable('pipeline.video_checks').set(values).where('video_id', '=', anyOf(videoIds)).execute();

/** Notes that the videos were read in full, which is what the sweep and retention go by. */
export async function noteVideosRead(db: Db, channel_id: string, videoIds: string[], read_at: Date): Promise<void> {
  const checks = [...new Set(videoIds)].map((video_id) => ({ video_id, channel_id, read_at, steps_taken: 0 }));
  await insertRows(db, 'pipeline.video_checks', checks, ['video_id'], ['read_at']);
}

export const NEVER = new Date(0);

/** Has the next sync look up these deleted videos by id, since the uploads playlist would not show an unlisted one. */
export const noteVideosLost = (db: Db, videoIds: string[]) => updateChecks(db, videoIds, { read_at: NEVER });

export const lostVideos = (db: Db, channelId: string): Promise<string[]> =>
  valuesOf(selectFor(db, 'pipeline.video_checks', channelId, { read_at: NEVER }).select('video_id'));

export async function notStored(db: Db, ids: string[]): Promise<string[]> {
  const current = db.selectFrom('youtube.videos').select('video_id').where('removed_at', 'is', null);
  const stored = await valuesOf(current.where('video_id', '=', anyOf(ids)));
  return ids.filter((id) => !stored.includes(id));
}

/** The next stored videos in the order of their ids, removed ones too. */
export const videosAfter = (db: Db, channelId: string, after: string, limit: number) =>
  checkedVideos(db, channelId)
    .select(['v.video_id', 'v.removed_at', 'v.privacy_status'])
    // Both tables get the condition, or Postgres would read every earlier video of one of them.
    .where('c.video_id', '>', after)
    .where('v.video_id', '>', after)
    .orderBy('c.video_id')
    .limit(limit)
    .execute();

/** The streams that are upcoming or live, up to 50. Those among the newest 50 videos are left out, since a sync reads them anyway. */
export function unsettledStreams(db: Db, channelId: string): Promise<string[]> {
  const videos = currentVideos(db, channelId).select(['video_id', 'live_status']).orderBy('published_at', 'desc');
  const older = db.selectFrom(videos.offset(IDS_PER_CALL).as('older')).select('video_id');
  return valuesOf(older.where('live_status', 'in', ['live', 'upcoming']).limit(IDS_PER_CALL));
}

/** Counts the stored videos, and the public ones added or removed since `lately`. A rejected video counts as a public one. */
export async function countVideos(db: Db, channelId: string, lately: Date) {
  const rejected = selectFor(db, 'pipeline.rejected_items', channelId, { resource: 'videos' });
  const unstored = rejected.where((eb) =>
    eb.not(eb.exists(eb.selectFrom('youtube.videos').whereRef('video_id', '=', 'item_id'))),
  );
  const those = (test: RawBuilder<unknown>) => sql<number>`count(*) filter (where ${test})::int`;
  const counts = await selectFor(db, 'youtube.videos', channelId)
    .select([
      those(sql`removed_at is null and ${isPublic}`).as('public'),
      those(sql`removed_at is null and not ${isPublic}`).as('notPublic'),
      those(sql`removed_at is null and ${isPublic} and published_at > ${lately}`).as('added'),
      those(sql`removed_at > ${lately} and ${isPublic}`).as('removed'),
    ])
    .executeTakeFirstOrThrow();
  return { ...counts, public: counts.public + (await countOf(unstored)) };
}

/** If the uploads playlist was cut short: the videos that it left out, but that a comment or a playlist names. */
export async function videosKnownOnlyById(db: Db, channelId: string): Promise<string[]> {
  const reason = ['listingCutShort', 'tokenLoop'];
  const cutShort = selectFor(db, 'reporting.open_gaps', channelId, { resource: 'videos', reason });
  if (!(await hasRows(cutShort))) return [];
  const own = selectFor(db, 'youtube.playlist_items', channelId, { video_owner_channel_id: channelId });
  const named = selectFor(db, 'youtube.comments', channelId).select('video_id').union(own.select('video_id'));
  const unknown = await valuesOf(named.except(db.selectFrom('pipeline.video_checks').select('video_id')));
  return unknown.filter((id) => id !== null);
}

/** Videos that were last read before `before`, oldest first, but for those that a stored look-up is still to read. */
export function staleVideos(db: Db, channelId: string, before: Date, seesPrivate: boolean) {
  const lookups = selectFor(db, 'pipeline.cursors', channelId, { kind: 'videos' });
  return checkedVideos(db, channelId)
    .select(['c.video_id', 'c.read_at'])
    .where('c.read_at', '<', before)
    .where('c.video_id', 'not in', lookups.select(sql<string>`string_to_table(subject, ',')`.as('id')))
    .where(isVisible(seesPrivate))
    .where('v.removed_at', 'is', null)
    .orderBy('c.read_at')
    .execute();
}

/** Set this before a video's comments are removed or deleted. If its surplus were learnt afterwards, it would include them all. */
export const KEEP_SURPLUS = {
  surplus: sql<string>`coalesce(surplus, earlier_surplus, 0)`,
  walked_at: sql<Date>`coalesce(walked_at, base_at)`,
};

export async function removeVideos(db: Db, videoIds: string[], now: Date): Promise<void> {
  for (const table of ['videos', 'comments'] as const) await remove(db, table, 'video_id', videoIds, now);
  // If a video comes back, its count then differs from this 0, and so its comments are read again.
  if (videoIds.length > 0) await updateChecks(db, videoIds, { ...KEEP_SURPLUS, seen_count: '0' });
}

/** Gives the versions that were first seen `now` the time of the reading before. It must come before `noteVideosRead`. */
export const dateNewVersions = (db: Db, videoIds: string[], now: Date) =>
  sql`
    update youtube.video_versions as v set previous_observed_at = c.read_at
    from pipeline.video_checks as c
    where c.video_id = v.video_id and v.video_id = ${anyOf(videoIds)} and v.observed_at = ${now}
      and c.read_at > ${NEVER} and c.read_at < ${now}
  `.execute(db);
