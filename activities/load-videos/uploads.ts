import { parseItems } from '../../schema/page.ts';
import { uploadSchema } from '../../schema/playlist.ts';
import type { Db } from '../../warehouse/database.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { countsVideos, notStored, storedChannel, unsettledStreams } from '../../warehouse/youtube/videos.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { emptyAnswerGap, emptyAnswers } from '../paging/empty-answer.ts';
import { isFirstPage, type ListingSpec, listing } from '../paging/listing.ts';
import { isRanged, isWithin, type Range, type Scan, scanPage, watermarkAfter } from '../paging/overlap.ts';
import type { Reading } from '../paging/reader.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { lookUpVideos, statistics, videoLookup } from './lookups.ts';

export interface UploadsState extends Scan, Range {
  playlistId: string;
  /** Look up stored videos too. */
  rereads?: boolean;
  /** Ids held back until they fill a look-up, since pages can be short. */
  pending?: string[];
  /** A page was read without the channel's own grant, and so lacked what is private. */
  isPublicView?: boolean;
}

const uploadsListing: Omit<ListingSpec<UploadsState>, 'kind'> = {
  resource: 'videos',
  method: 'playlistItems.list',
  params: ({ state }) => ({ part: 'contentDetails', playlistId: state.playlistId, maxResults: IDS_PER_CALL }),
  async load(page, cursor, { db, context, channelId }) {
    const { rows, rejected } = parseItems(uploadSchema, page.items);
    const times = rows.flatMap(({ publishedAt }) => (publishedAt ? Date.parse(publishedAt) : []));
    const { state, stop } = scanPage(cursor.state, times, context.now());
    const listed = rows.filter((row) => isWithin(row.publishedAt, state)).map((row) => row.videoId);
    const isHead = cursor.kind === 'newUploads';
    // The newest videos are the ones whose titles change, and one unit re-reads fifty.
    const wanted = state.rereads || (isHead && isFirstPage(cursor)) ? listed : await notStored(db, listed);
    const pending = [...new Set([...(state.pending ?? []), ...wanted])];
    const ready = pending.splice(0, pending.length - (pending.length % IDS_PER_CALL));
    // The first page sets the watermark, so that a sync can read newer uploads while this listing goes on.
    const setsWatermark =
      !isHead && isFirstPage(cursor) && !isRanged(state) && !(await readResource(db, channelId, 'videos')).watermark;
    const note = setsWatermark ? { watermark: watermarkAfter(state) } : undefined;
    const isPublicView = state.isPublicView || !page.isOwnView;
    return { rejected, open: lookUpVideos(cursor.tier, ready), note, state: { ...state, pending, isPublicView }, stop };
  },
  async onRefusal(cursor, error, { db, channelId }) {
    if (error.reason !== 'playlistNotFound' || cursor.paging) return undefined;
    return (await countsVideos(db, channelId)) ? undefined : { note: { skip_reason: 'The channel has no uploads.' } };
  },
};

/** A first listing with nothing in it, of a channel that counts videos. Later ones are checked by the stored videos' look-ups. */
async function isEmptinessInQuestion(cursor: Cursor<UploadsState>, reading: Reading): Promise<boolean> {
  const { db, channelId } = reading;
  if (cursor.paging || cursor.state.reached || cursor.state.pending?.length) return false;
  if ((await readResource(db, channelId, 'videos')).read_whole_at || !(await countsVideos(db, channelId))) return false;
  return !(await emptyAnswers(cursor, reading)).areBelieved;
}

/** The whole uploads playlist, or a range of it. */
export const uploads = listing<UploadsState>({
  ...uploadsListing,
  kind: 'uploads',
  again: (state) => ({ ...state, pending: [], older: 0, isPublicView: false }),
  async end(cursor, ending, reading) {
    const { state, tier } = cursor;
    const isWhole = ending === 'finished' && !isRanged(state);
    if (isWhole && (await isEmptinessInQuestion(cursor, reading))) return { gap: emptyAnswerGap(cursor) };
    const note = { read_whole_at: reading.context.now(), shortfall: null, is_own_view: !state.isPublicView };
    return { open: lookUpVideos(tier, state.pending ?? []), note: isWhole ? note : undefined };
  },
});

/** The head of the uploads playlist, back to the watermark. */
export const newUploads = listing<UploadsState>({
  ...uploadsListing,
  kind: 'newUploads',
  async end({ state, tier }, ending, { db, channelId }) {
    // A stream that is due or under way is watched until it is over, however far down it is.
    const unsettled = await unsettledStreams(db, channelId);
    const watermark = watermarkAfter(state);
    // A key does not see private uploads, so a watermark that it moves may pass over some.
    const skipsPrivate = state.isPublicView && +watermark !== state.stopAt;
    return {
      open: lookUpVideos(tier, [...new Set([...(state.pending ?? []), ...unsettled])]),
      note: ending === 'cutShort' ? undefined : { watermark, ...(skipsPrivate && { is_own_view: false }) },
    };
  },
});

export const uploadsOf = async (db: Db, channelId: string) =>
  (await storedChannel(db, channelId))?.uploads_playlist_id ?? `UU${channelId.slice(2)}`;

export const readVideos = (box: TimeBox) => box.read(statistics, newUploads, uploads, videoLookup);
