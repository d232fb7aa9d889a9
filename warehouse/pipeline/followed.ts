// Videos that are followed without their channels, and the channels that are known only by them.

import { sql } from 'kysely';
import { LOOK_OUT } from '../../common/policies.ts';
import { plus } from '../../common/time.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import type { Db } from '../database.ts';
import { anyOf, deleteFor, hasRows, rowsOf, selectFor, updateFor, valuesOf } from '../queries.ts';
import { readChannel, untrackChannel, updateChannels } from './channels.ts';
import { lockChannels } from './lease.ts';
import { readResources } from './resources.ts';
import { partialChannels } from './round-channels.ts';
import { leaveOut, ONLY_FOLLOWED } from './skips.ts';

/** The playlist of a video that was named itself. */
export const BY_NAME = '';
/** The subject of the gap for a look-up of followed videos that came back empty. */
export const FOLLOWED_GAP = 'followed';

const followed = (db: Db) => db.selectFrom('pipeline.followed_videos').where('is_dropped', '=', false);

export const followsAnything = async (db: Db): Promise<boolean> =>
  (await hasRows(followed(db))) || hasRows(db.selectFrom('pipeline.followed_playlists'));

export const incompleteChannels = (db: Db) =>
  valuesOf(db.selectFrom('pipeline.incomplete_channels').select('channel_id'));

export const trackedInPart = (db: Db) => valuesOf(partialChannels(db).where('is_tracked', '=', true));

export const listFollowedVideos = (db: Db) =>
  db
    .selectFrom('reporting.followed_videos')
    .select([
      'video_id',
      'video_title',
      'channel_id',
      'channel_handle',
      'state',
      'view_count',
      'comment_count',
      'wants_comments',
      'playlist_ids',
      'added_at',
    ])
    .orderBy('added_at')
    .orderBy('video_id')
    .execute();

/** Comments that were once asked for stay so. */
export async function followVideos(
  db: Db,
  videoIds: string[],
  playlistId: string,
  wantsComments: boolean,
  now: Date,
): Promise<void> {
  await sql`
    insert into pipeline.followed_videos as stored (video_id, playlist_id, wants_comments, added_at)
    select distinct unnest(${videoIds}::text[]), ${playlistId}, ${wantsComments}::boolean, ${now}::timestamptz
    on conflict (video_id, playlist_id) do update set wants_comments = true where excluded.wants_comments and not stored.wants_comments
  `.execute(db);
}

export interface FollowedVideo {
  video_id: string;
  channel_id: string | null;
  /** It is stored, and not marked as removed. */
  is_current: boolean;
}

/**
 * The next look-up, or none. A video is due if it is new, has gone a week unread, or was last asked for before `since` and is unpublished or in question. Those
 * that have waited longest fill the spare places, where they are witnesses too.
 */
export async function videosToLookUp(db: Db, since: Date, now: Date): Promise<FollowedVideo[]> {
  const query = sql<FollowedVideo & { is_due: boolean }>`
    select f.video_id, min(f.channel_id) as channel_id, bool_or(v.video_id is not null and v.removed_at is null) as is_current,
      bool_or((asked_at between ${plus(now, -LOOK_OUT.followedEvery)} and ${now}) is not true or asked_at < ${since} and (
        f.channel_id is null and asked_at < ${plus(now, -LOOK_OUT.unpublishedEvery)} or f.video_id in (select unnest(suspects) from pipeline.round_channels)
        or f.channel_id in (select channel_id from pipeline.gaps where subject = ${FOLLOWED_GAP} and filled_at is null)) is true) as is_due
    from pipeline.followed_videos as f
    left join pipeline.channels as c using (channel_id)
    left join youtube.videos as v using (video_id)
    -- A whole channel's syncs keep its videos current.
    where not is_dropped and (c.is_partial or c.is_tracked is not true)
    group by 1 order by is_due desc, min(asked_at) nulls first, 1 limit ${IDS_PER_CALL}`;
  const videos = await rowsOf(db, query);
  return videos[0]?.is_due ? videos : [];
}

export const updateFollowed = (db: Db, videoIds: string[], values: { asked_at: Date } | { channel_id: string }) =>
  db.updateTable('pipeline.followed_videos').set(values).where('video_id', '=', anyOf(videoIds)).execute();

export const untrackedAmong = async (db: Db, channelIds: string[]): Promise<string[]> => {
  const tracked = await valuesOf(
    selectFor(db, 'pipeline.channels', channelIds, { is_tracked: true }).select('channel_id'),
  );
  return channelIds.filter((id) => !tracked.includes(id));
};

/** From now on only the channel's followed videos are kept current. Whatever else it has stays, and is no longer read. */
export async function keepInPart(trx: Db, channelId: string, now: Date): Promise<void> {
  await updateChannels(trx, [channelId], { is_tracked: true, is_partial: true, was_partial: true, skipped: [] });
  await deleteFor(trx, 'pipeline.schedules', channelId).execute();
  const earlier = (await readResources(trx, channelId)).flatMap(({ resource }) =>
    resource === 'channel' ? [] : resource,
  );
  await leaveOut(trx, channelId, earlier, ONLY_FOLLOWED, now);
  const kept = updateFor(trx, 'pipeline.resources', channelId, { resource: ['videos', 'comments'] });
  await kept.set({ skip_reason: null }).execute();
}

/** Stops syncing a channel. If it was whole and some of its videos are followed, they go on, and true is returned. */
export const removeChannel = (db: Db, channelId: string, now: Date): Promise<boolean> =>
  db.transaction().execute(async (trx) => {
    const own = followed(trx).select('video_id').where('channel_id', '=', channelId);
    if ((await readChannel(trx, channelId))?.is_partial) await stopFollowing(trx, await valuesOf(own), [], now);
    await untrackChannel(trx, channelId, now);
    const hasFollowed = await hasRows(own);
    if (hasFollowed) await keepInPart(trx, channelId, now);
    return hasFollowed;
  });

/** Stops following videos and playlists, and the channels that then have none. Their data stays. */
async function stopFollowing(trx: Db, videoIds: string[], playlistIds: string[], now: Date): Promise<void> {
  await trx.deleteFrom('pipeline.followed_playlists').where('playlist_id', '=', anyOf(playlistIds)).execute();
  await trx
    .updateTable('pipeline.followed_videos')
    .set({ is_dropped: true })
    .where('video_id', '=', anyOf(videoIds))
    .execute();
  await trx
    .deleteFrom('pipeline.followed_videos')
    .where(sql<boolean>`playlist_id = ${anyOf(playlistIds)} or playlist_id = ${BY_NAME} and is_dropped`)
    .execute();
  const owners = followed(trx).select('channel_id').where('channel_id', 'is not', null);
  const idle = await lockChannels(trx, await valuesOf(partialChannels(trx).where('channel_id', 'not in', owners)));
  for (const channelId of idle) await untrackChannel(trx, channelId, now);
  if (!(await followsAnything(trx))) await deleteFor(trx, 'pipeline.schedules', '', { kind: 'videos' }).execute();
}

export const unfollow = (db: Db, videoIds: string[], playlistIds: string[], now: Date) =>
  db.transaction().execute((trx) => stopFollowing(trx, videoIds, playlistIds, now));
