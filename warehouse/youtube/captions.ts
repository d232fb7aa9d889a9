import type { Db, Tables } from '../database.ts';
import { insertRows, selectFor, updateFor, valuesOf } from '../queries.ts';
import { remove } from './upsert.ts';
import { checkedVideos, currentVideos } from './videos.ts';

const listed = (db: Db, channelId: string) =>
  updateFor(db, 'pipeline.video_checks', channelId).where('captions_signature', 'is not', null);

const captioned = (db: Db, channelId: string) =>
  currentVideos(db, channelId).select('video_id').where('has_captions', '=', true);

/** Has every video's tracks listed again. No video has this signature. */
export const expireCaptions = (db: Db, channelId: string) =>
  listed(db, channelId).set({ captions_signature: 'expired' }).execute();

/** Removes the tracks of videos that are gone, or say that they have none. */
export async function removeWithdrawnTracks(trx: Db, channelId: string, now: Date): Promise<void> {
  const bare = listed(trx, channelId)
    .set({ captions_signature: null })
    .where('video_id', 'not in', captioned(trx, channelId));
  await remove(trx, 'caption_tracks', 'video_id', await valuesOf(bare.returning('video_id')), now);
}

/** The API has no cheap sign of an edited track. A video's length changing, or its captions returning, is the nearest. */
export function videosWithChangedCaptions(db: Db, channelId: string) {
  return checkedVideos(db, channelId)
    .select((eb) => ['v.video_id', eb.fn<string>('concat', ['v.duration_seconds']).as('signature')])
    .where('v.video_id', 'in', captioned(db, channelId))
    .where('c.captions_signature', 'is distinct from', (eb) => eb.fn('concat', ['v.duration_seconds']))
    .execute();
}

/** Published tracks whose text is missing, or older than they are. */
export const tracksWithoutText = (db: Db, channelId: string) =>
  selectFor(db, 'youtube.caption_tracks', channelId)
    .select(['caption_id', 'video_id'])
    .where((eb) =>
      eb('removed_at', 'is', null).and('is_draft', 'is not', true).and('status', 'is distinct from', 'failed'),
    )
    .where((eb) => eb('text_updated_at', 'is', null).or('text_updated_at', '<', eb.ref('updated_at')))
    .execute();

export async function replaceCues(trx: Db, track: Tables['youtube.caption_cues'], cues: object[]): Promise<void> {
  const rows = cues.map((cue) => ({ ...cue, ...track }));
  await trx.deleteFrom('youtube.caption_cues').where('caption_id', '=', track.caption_id).execute();
  await insertRows(trx, 'youtube.caption_cues', rows);
  await trx
    .updateTable('youtube.caption_tracks')
    .set('text_updated_at', (eb) => eb.fn.coalesce('updated_at', 'changed_at'))
    .where('caption_id', '=', track.caption_id)
    .execute();
}
