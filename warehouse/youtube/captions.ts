import { sql } from 'kysely';
import type { Db, Tables } from '../database.ts';
import { insertRows, selectFor, updateFor, valuesOf } from '../queries.ts';
import { remove } from './upsert.ts';
import { checkedVideos, currentVideoIds } from './videos.ts';

const listed = (db: Db, channelId: string) =>
  updateFor(db, 'pipeline.video_checks', channelId).where('captions_signature', 'is not', null);

const captioned = (db: Db, channelId: string) => currentVideoIds(db, channelId).where('has_captions', '=', true);

/** Has every video's tracks listed again. No video has this signature. */
export const expireCaptions = (db: Db, channelId: string) =>
  listed(db, channelId).set('captions_signature', sql`'expired ' || captions_signature`).execute();

/** Marks the signature of a video that was listed although it says that it has no captions. */
const UNFLAGGED = ' unflagged';

/** Removes the tracks of videos that are gone. A video that has stopped saying that it has captions may still have automatic ones. */
export async function removeWithdrawnTracks(trx: Db, channelId: string, now: Date): Promise<void> {
  const resetting = listed(trx, channelId).set({ captions_signature: null }).returning('video_id');
  const gone = await valuesOf(resetting.where('video_id', 'not in', currentVideoIds(trx, channelId)));
  await remove(trx, 'caption_tracks', 'video_id', gone, now);
  const wasFlagged = resetting.where('captions_signature', 'not like', `%${UNFLAGGED}`);
  const bare = await valuesOf(wasFlagged.where('video_id', 'not in', captioned(trx, channelId)));
  const tracks = selectFor(trx, 'youtube.caption_tracks', channelId, { video_id: bare }).select('caption_id');
  const automatic = await valuesOf(tracks.where('track_kind', 'ilike', 'asr'));
  await remove(trx, 'caption_tracks', 'video_id', bare, now, automatic);
}

/** The API has no cheap sign of an edited track. A video's length changing, or its captions returning, is the nearest. */
function changedVideos(db: Db, channelId: string) {
  const signature = sql<string>`concat(v.duration_seconds, case when v.has_captions is not true then ${UNFLAGGED}::text end)`;
  return checkedVideos(db, channelId)
    .where('v.video_id', 'in', currentVideoIds(db, channelId))
    .where('c.captions_signature', 'is distinct from', signature)
    .select(['v.video_id', signature.as('signature')]);
}

/** With `unflaggedBefore`, those published until then count too, though they say that they have no captions. */
export const videosWithChangedCaptions = (db: Db, channelId: string, unflaggedBefore?: Date) =>
  changedVideos(db, channelId)
    .where((eb) =>
      eb.or([
        eb('v.has_captions', '=', true),
        ...(unflaggedBefore ? [eb('v.published_at', '<', unflaggedBefore)] : []),
      ]),
    )
    .execute();

/** The videos that say that they have no captions, and whose tracks have not been listed to see. */
export const unflaggedVideos = (db: Db, channelId: string) =>
  valuesOf(changedVideos(db, channelId).clearSelect().select('v.video_id').where('v.has_captions', 'is not', true));

/** Published tracks whose text is missing, or older than they are. */
export const tracksWithoutText = (db: Db, channelId: string) =>
  selectFor(db, 'youtube.caption_tracks', channelId)
    .select(['caption_id', 'video_id'])
    .where((eb) =>
      eb('removed_at', 'is', null).and('is_draft', 'is not', true).and('status', 'is distinct from', 'failed'),
    )
    .where((eb) => eb('text_updated_at', 'is', null).or('text_updated_at', '<', eb.ref('updated_at')))
    .execute();

export async function replaceCues(trx: Db, track: Omit<Tables['youtube.caption_cues'], 'position'>, cues: object[]) {
  const rows = cues.map((cue) => ({ ...cue, ...track }));
  await trx.deleteFrom('youtube.caption_cues').where('caption_id', '=', track.caption_id).execute();
  await insertRows(trx, 'youtube.caption_cues', rows);
  await trx
    .updateTable('youtube.caption_tracks')
    .set('text_updated_at', (eb) => eb.fn.coalesce('updated_at', 'changed_at'))
    .where('caption_id', '=', track.caption_id)
    .execute();
}
