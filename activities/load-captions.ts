import { DAY, plus } from '../common/time.ts';
import { captionTrackSchema, parseCues } from '../schema/caption.ts';
import type { Db } from '../warehouse/database.ts';
import type { RegisteredChannel } from '../warehouse/pipeline/channels.ts';
import { type Cursor, dropCursors, keyOf } from '../warehouse/pipeline/cursors.ts';
import { openGapSubjects } from '../warehouse/pipeline/gaps.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import {
  expireCaptions,
  removeWithdrawnTracks,
  replaceCues,
  tracksWithoutText,
  unflaggedVideos,
  videosWithChangedCaptions,
} from '../warehouse/youtube/captions.ts';
import { updateChecks } from '../warehouse/youtube/videos.ts';
import { skip } from '../youtube/errors.ts';
import { methodOf } from '../youtube/methods.ts';
import type { Loader } from './paging/loader.ts';
import type { Seen } from './paging/marking.ts';
import { reader } from './paging/reader.ts';
import { snapshot } from './paging/snapshot.ts';

/** Behind every listing that costs a single unit. */
const RANK = 1000;

/** YouTube takes hours to make automatic captions, and a listing before then would be paid for in vain. */
const AUTOMATIC_WITHIN = DAY;

export const captionsOff = (channelId: string): string =>
  `Off, since it costs 50 units a video: run \`tubewell channels set ${channelId} --captions tracks\`.`;

export const unitsToList = (videos: number): number => videos * methodOf('captions.list').cost;

const leftOutNotice = (channelId: string, videos: number) =>
  `Captions were not looked for in ${videos} video${videos === 1 ? '' : 's'} for which YouTube shows none, but automatic ones may not count. To list those too, for ${unitsToList(videos).toLocaleString('en')} units, run \`tubewell channels set ${channelId} --caption-videos all\`.`;

async function cuesOf(srt: string) {
  try {
    return await parseCues(srt);
  } catch {
    throw skip('notSrt', 'The caption track did not come as SRT.');
  }
}

/** Downloads the track in its subject, for 200 units. */
const captionText = reader<{ videoId: string }>({
  kind: 'captionText',
  resource: 'captions',
  rank: RANK,
  again: (state) => state,
  async read({ subject: caption_id, state }, { youtube, channelId }) {
    const cues = await youtube.call('captions.download', { tfmt: 'srt' }, cuesOf, { pathSuffix: caption_id });
    return { write: (trx) => replaceCues(trx, { caption_id, video_id: state.videoId, channel_id: channelId }, cues) };
  },
});

/** Lists the tracks of the video in its subject, for 50 units. */
const captionTracks = snapshot<'caption_tracks', Seen & { signature: string }>({
  kind: 'captionTracks',
  rank: RANK,
  method: 'captions.list',
  params: ({ subject }) => ({ part: 'id,snippet', videoId: subject }),
  table: 'caption_tracks',
  schema: captionTrackSchema,
  subjectColumn: 'video_id',
  // The signature is noted after a refusal too, which would otherwise cost 50 units at every sync.
  end: async ({ subject, state: { signature: captions_signature } }, ending) => ({
    write: (trx, now) =>
      updateChecks(trx, [subject], { captions_signature, ...(ending === 'finished' && { captions_read_at: now }) }),
  }),
});

/** The downloads that are wanted: either those that were refused before, or the others. */
async function downloads(db: Db, { channel_id, captions }: RegisteredChannel, wereRefused: boolean): Promise<Cursor[]> {
  if (captions !== 'text') return [];
  const gaps = new Set(await openGapSubjects(db, channel_id));
  return (await tracksWithoutText(db, channel_id))
    .map((track) => captionText.cursor(TIER.backfill, { videoId: track.video_id }, track.caption_id))
    .filter((cursor) => gaps.has(keyOf(cursor)) === wereRefused);
}

export const loadCaptions: Loader = {
  whyOff: ({ captions, channel_id }) => (captions === 'off' ? captionsOff(channel_id) : undefined),
  async begin({ db, channel, rereads, retry }) {
    if (rereads) await expireCaptions(db, channel.channel_id);
    return rereads || retry ? downloads(db, channel, true) : [];
  },
  /** Lists the tracks of the videos that may have changed, then downloads the tracks that have. */
  async load(box) {
    const { db, channelId, channel } = box;
    const isEveryVideo = channel.caption_videos === 'all';
    const unflaggedBefore = isEveryVideo ? plus(box.context.now(), -AUTOMATIC_WITHIN) : undefined;
    const changed = await videosWithChangedCaptions(db, channelId, unflaggedBefore);
    // What was waiting for quota when the owner chose to list fewer is not paid for.
    const unflagged = isEveryVideo ? [] : await unflaggedVideos(db, channelId);
    await box.commit({
      open: changed.map(({ video_id, signature }) => captionTracks.cursor(TIER.backfill, { signature }, video_id)),
      async write(trx, now) {
        await removeWithdrawnTracks(trx, channelId, now);
        await dropCursors(trx, channelId, { kind: captionTracks.kind, subject: unflagged });
        if (channel.captions !== 'text') await dropCursors(trx, channelId, { kind: captionText.kind });
      },
    });
    await box.read(captionTracks);
    await box.commit({ open: await downloads(db, channel, false) });
    await box.read(captionText);
    await box.finish({ note: { notice: unflagged.length > 0 ? leftOutNotice(channelId, unflagged.length) : null } });
  },
};
