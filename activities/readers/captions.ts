import { sql } from 'kysely';
import type { z } from 'zod';
import { captionTrackSchema, parseCues } from '../../schema/caption.ts';
import type { Effect } from '../../warehouse/changes.ts';
import { rowsOf } from '../../warehouse/database.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { recordset } from '../../warehouse/youtube/upsert.ts';
import { YouTubeError } from '../../youtube/errors.ts';
import { reader } from './reader.ts';
import { type Seen, snapshot } from './snapshot.ts';

const RANK = 1000;

async function cuesOf(srt: string) {
  try {
    return await parseCues(srt);
  } catch {
    throw new YouTubeError('skip', 'notSrt', 'The caption track did not come as SRT.');
  }
}

const noteDownloaded =
  (captionId: string): Effect =>
  (trx) =>
    sql`update youtube.caption_tracks set text_updated_at = coalesce(updated_at, changed_at) where caption_id = ${captionId}`.execute(
      trx,
    );

/** Downloads the track in its subject, for 200 units. */
export const captionText = reader<{ videoId: string }>({
  kind: 'captionText',
  resource: 'captions',
  rank: RANK + 1,
  async read({ subject, state }, { youtube, channelId }) {
    const cues = await youtube.call('captions.download', { tfmt: 'srt' }, cuesOf, { pathSuffix: subject });
    const replace: Effect = async (trx) => {
      await sql`delete from youtube.caption_cues where caption_id = ${subject}`.execute(trx);
      await sql`
        insert into youtube.caption_cues
        select ${subject}, position, ${state.videoId}, ${channelId}, start_millis, end_millis, text from ${recordset('youtube.caption_cues', JSON.stringify(cues))}
      `.execute(trx);
    };
    return { effects: [replace, noteDownloaded(subject)] };
  },
});

interface TracksState extends Seen {
  signature: string;
}

/** Lists the tracks of the video in its subject, for 50 units. */
export const captionTracks = snapshot<'caption_tracks', z.output<typeof captionTrackSchema>, TracksState>({
  kind: 'captionTracks',
  resource: 'captions',
  rank: RANK,
  method: 'captions.list',
  params: ({ subject }) => ({ part: 'id,snippet', videoId: subject }),
  table: 'caption_tracks',
  schema: captionTrackSchema,
  subjectColumn: 'video_id',
  toRows: (tracks, { subject }, channel_id) => tracks.map((track) => ({ ...track, video_id: subject, channel_id })),
  // Noted after a refusal too, which would otherwise cost 50 units at every sync.
  end: async ({ subject, state }) => ({
    effects: [
      (trx, now) =>
        trx
          .updateTable('pipeline.video_checks')
          .set({ captions_read_at: now, captions_signature: state.signature })
          .where('video_id', '=', subject)
          .execute(),
    ],
  }),
});

/** Finds the videos whose tracks may have changed, then the tracks whose text has. */
export const captions = reader<{ rereads: boolean; hasListed?: boolean }>({
  kind: 'captions',
  resource: 'captions',
  after: ['uploads', 'newUploads', 'videos', 'captionTracks'],
  async read(cursor, { db, channelId, channel, context }) {
    const now = context.now();
    const { rereads, hasListed } = cursor.state;
    if (!hasListed) {
      // The API has no cheap sign of an edited track. A video's length changing, or its captions returning, is the nearest.
      await sql`
        with bare as (
          update pipeline.video_checks as c set captions_signature = null from youtube.videos as v
          where v.video_id = c.video_id and c.channel_id = ${channelId} and c.captions_signature is not null
            and (not v.has_captions or v.removed_at is not null)
          returning c.video_id
        )
        update youtube.caption_tracks set removed_at = ${now}, changed_at = ${now}
        where video_id in (select video_id from bare) and removed_at is null
      `.execute(db);
      const changed = await rowsOf(
        db,
        sql<{ video_id: string; signature: string }>`
        select video_id, concat(v.duration_seconds) as signature
        from youtube.videos as v join pipeline.video_checks as c using (video_id)
        where v.channel_id = ${channelId} and v.has_captions and v.removed_at is null
          and (${rereads} or c.captions_signature is distinct from concat(v.duration_seconds))
      `,
      );
      const open = changed.map(({ video_id, signature }) =>
        captionTracks.cursor(TIER.backfill, { signature }, video_id),
      );
      return { open, next: { ...cursor, state: { rereads, hasListed: true } } };
    }
    if (channel.captions !== 'text') return {};
    const tracks = await rowsOf(
      db,
      sql<{ caption_id: string; video_id: string }>`
      select caption_id, video_id from youtube.caption_tracks as t
      where channel_id = ${channelId} and removed_at is null and is_draft is not true and status is distinct from 'failed'
        and (text_updated_at is null or text_updated_at < updated_at)
        and (${rereads} or not exists (
          select from pipeline.gaps as g where g.channel_id = t.channel_id and g.subject = 'captionText ' || t.caption_id and g.filled_at is null
        ))
    `,
    );
    return {
      open: tracks.map((track) => captionText.cursor(TIER.backfill, { videoId: track.video_id }, track.caption_id)),
    };
  },
});
