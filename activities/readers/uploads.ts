import { sql } from 'kysely';
import { parseItems } from '../../schema/page.ts';
import { uploadSchema } from '../../schema/playlist.ts';
import { type Db, rowsOf } from '../../warehouse/database.ts';
import { storedChannel } from '../../warehouse/pipeline/channels.ts';
import { fillGaps } from '../../warehouse/pipeline/gaps.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { isFirstPage, type ListingSpec, listing } from './listing.ts';
import { isRanged, isWithin, type Range, type Scan, scanPage, watermarkAfter } from './overlap.ts';
import { noting, reader } from './reader.ts';
import { lookUpVideos } from './videos.ts';

export interface UploadsState extends Scan, Range {
  playlistId: string;
  /** Look up stored videos too. */
  rereads?: boolean;
  /** Ids held back until they fill a look-up, since pages can be short. */
  pending?: string[];
}

async function notStored(db: Db, ids: string[]): Promise<string[]> {
  const rows = await rowsOf(
    db,
    sql<{ id: string }>`
    select id from unnest(${ids}::text[]) as id where not exists (select from youtube.videos where video_id = id and removed_at is null)
  `,
  );
  return rows.map(({ id }) => id);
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
    const effects = setsWatermark ? [noting(channelId, 'videos', { watermark: watermarkAfter(state) })] : [];
    return { rejected, open: lookUpVideos(cursor.tier, ready), effects, state: { ...state, pending }, stop };
  },
  async onRefusal(cursor, error, { db, channelId }) {
    const isEmpty =
      error.reason === 'playlistNotFound' &&
      !cursor.paging &&
      !Number((await storedChannel(db, channelId))?.video_count);
    return isEmpty
      ? { effects: [noting(channelId, 'videos', { skip_reason: 'The channel has no uploads.' })] }
      : undefined;
  },
};

/** The whole uploads playlist, or a range of it. */
export const uploads = listing<UploadsState>({
  ...uploadsListing,
  kind: 'uploads',
  async end({ state, tier }, ending, { channelId, context }) {
    const isWhole = ending === 'finished' && !isRanged(state);
    return {
      open: lookUpVideos(tier, state.pending ?? []),
      effects: isWhole ? [noting(channelId, 'videos', { read_whole_at: context.now(), unlisted_count: null })] : [],
    };
  },
});

/** The head of the uploads playlist, back to the watermark. */
export const newUploads = listing<UploadsState>({
  ...uploadsListing,
  kind: 'newUploads',
  async end({ state, tier }, ending, { db, channelId }) {
    // A stream that is due or under way is watched until it is over, however far down it is.
    const unsettled = await rowsOf(
      db,
      sql<{ id: string }>`
      select video_id as id from (
        select *, row_number() over (order by published_at desc) as place from youtube.videos where channel_id = ${channelId} and removed_at is null
      ) as videos
      where live_status in ('live', 'upcoming') and place > ${IDS_PER_CALL} limit ${IDS_PER_CALL}
    `,
    );
    return {
      open: lookUpVideos(tier, [...new Set([...(state.pending ?? []), ...unsettled.map(({ id }) => id)])]),
      effects: ending === 'cutShort' ? [] : [noting(channelId, 'videos', { watermark: watermarkAfter(state) })],
    };
  },
});

const SHORTFALL = 'video count';

/** Compares the channel's video count with the videos stored. A shortfall that has grown means one is hiding further down. */
export const videoCheck = reader<{ playlistId: string; hasRelisted?: boolean }>({
  kind: 'videoCheck',
  resource: 'videos',
  after: ['channel', 'uploads', 'newUploads', 'videos', 'statistics'],
  async read(cursor, { db, channelId }) {
    const { read_whole_at, unlisted_count: known } = await readResource(db, channelId, 'videos');
    const [counts] = await rowsOf(
      db,
      sql<{ counted: number | null; stored: number }>`
      select video_count::float8 as counted,
        (select count(*) from youtube.videos as v where v.channel_id = c.channel_id and v.removed_at is null)::int
        + (select count(*) from pipeline.rejected_items as r where r.channel_id = c.channel_id and r.resource = 'videos'
            and not exists (select from youtube.videos where video_id = r.item_id))::int as stored
      from youtube.channels as c where channel_id = ${channelId}
    `,
    );
    if (!read_whole_at || typeof counts?.counted !== 'number') return {};
    const shortfall = counts.counted - counts.stored;
    if (typeof known === 'number' && shortfall > known && !cursor.state.hasRelisted) {
      const relisting = uploads.cursor(TIER.backfill, { playlistId: cursor.state.playlistId, stopAt: null });
      return { open: [relisting], next: { ...cursor, state: { ...cursor.state, hasRelisted: true } } };
    }
    const noted = noting(channelId, 'videos', { unlisted_count: shortfall });
    if (shortfall <= 0) return { effects: [noted, (trx, now) => fillGaps(trx, channelId, [SHORTFALL], now)] };
    const detail = `The channel counts ${counts.counted} videos, and ${counts.stored} could be found. YouTube lists only the newest 20,000 or so.`;
    return { effects: [noted], gap: { resource: 'videos', subject: SHORTFALL, reason: 'listingCutShort', detail } };
  },
});
