import { parseItems } from '../../schema/page.ts';
import { uploadSchema } from '../../schema/playlist.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { notStored, storedChannel, unsettledStreams } from '../../warehouse/youtube/videos.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { isFirstPage, type ListingSpec, listing } from '../paging/listing.ts';
import { isRanged, isWithin, type Range, type Scan, scanPage, watermarkAfter } from '../paging/overlap.ts';
import { lookUpVideos } from './lookups.ts';

export interface UploadsState extends Scan, Range {
  playlistId: string;
  /** Look up stored videos too. */
  rereads?: boolean;
  /** Ids held back until they fill a look-up, since pages can be short. */
  pending?: string[];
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
    // From its first page on, a long backfill leaves new uploads to scans from the head.
    const setsWatermark =
      !isHead && isFirstPage(cursor) && !isRanged(state) && !(await readResource(db, channelId, 'videos')).watermark;
    const note = setsWatermark ? { watermark: watermarkAfter(state) } : undefined;
    return { rejected, open: lookUpVideos(cursor.tier, ready), note, state: { ...state, pending }, stop };
  },
  async onRefusal(cursor, error, { db, channelId }) {
    if (error.reason !== 'playlistNotFound' || cursor.paging) return undefined;
    const isEmpty = !Number((await storedChannel(db, channelId))?.video_count);
    return isEmpty ? { note: { skip_reason: 'The channel has no uploads.' } } : undefined;
  },
};

/** The whole uploads playlist, or a range of it. */
export const uploads = listing<UploadsState>({
  ...uploadsListing,
  kind: 'uploads',
  end: async ({ state, tier }, ending, { context }) => ({
    open: lookUpVideos(tier, state.pending ?? []),
    note:
      ending === 'finished' && !isRanged(state) ? { read_whole_at: context.now(), unlisted_count: null } : undefined,
  }),
});

/** The head of the uploads playlist, back to the watermark. */
export const newUploads = listing<UploadsState>({
  ...uploadsListing,
  kind: 'newUploads',
  async end({ state, tier }, ending, { db, channelId }) {
    // A stream that is due or under way is watched until it is over, however far down it is.
    const unsettled = await unsettledStreams(db, channelId, IDS_PER_CALL);
    return {
      open: lookUpVideos(tier, [...new Set([...(state.pending ?? []), ...unsettled])]),
      note: ending === 'cutShort' ? undefined : { watermark: watermarkAfter(state) },
    };
  },
});
