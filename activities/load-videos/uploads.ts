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
  /** How many items there have been, and whether the latest page had none. */
  listed?: number;
  wasPageEmpty?: boolean;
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
    const tally = { listed: (state.listed ?? 0) + page.items.length, wasPageEmpty: page.items.length === 0 };
    const open = lookUpVideos(cursor.tier, ready);
    return { rejected, open, note, state: { ...state, ...tally, pending, isPublicView }, stop };
  },
  async onRefusal(cursor, error, { db, channelId }) {
    if (error.reason !== 'playlistNotFound' || cursor.paging) return undefined;
    return (await countsVideos(db, channelId)) ? undefined : { note: { skip_reason: 'The channel has no uploads.' } };
  },
};

/** YouTube ends the playlist at about 20,000, and a count can be ahead of it by a few. */
const NEAR_THE_LIMIT = 19_000;
const A_FEW = 5;

/** A listing that ends on an empty page, well short of the channel's count. */
async function isEmptinessInQuestion(cursor: Cursor<UploadsState>, reading: Reading): Promise<boolean> {
  const { listed = 0, wasPageEmpty } = cursor.state;
  if (!wasPageEmpty || listed >= NEAR_THE_LIMIT) return false;
  const counted = Number((await storedChannel(reading.db, reading.channelId))?.video_count);
  return counted > (listed > 0 ? listed + A_FEW : 0) && !(await emptyAnswers(cursor, reading)).areBelieved;
}

const fromTheStart = (state: UploadsState) => ({ ...state, pending: [], older: 0, listed: 0, isPublicView: false });

/** The whole uploads playlist, or a range of it. */
export const uploads = listing<UploadsState>({
  ...uploadsListing,
  kind: 'uploads',
  again: fromTheStart,
  async end(cursor, ending, reading) {
    const { state, tier } = cursor;
    const isWhole = ending === 'finished' && !isRanged(state);
    const open = lookUpVideos(tier, state.pending ?? []);
    if (isWhole && (await isEmptinessInQuestion(cursor, reading)))
      return { open, gap: emptyAnswerGap(cursor, { ...cursor, state: fromTheStart(state) }) };
    const note = { read_whole_at: reading.context.now(), shortfall: null, is_own_view: !state.isPublicView };
    return { open, note: isWhole ? note : undefined };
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
