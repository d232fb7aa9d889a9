import { idOf, parseItems } from '../../schema/page.ts';
import { type VideoRow, videoCountsSchema, videoSchema, WHOLE_VIDEO } from '../../schema/video.ts';
import type { Changes } from '../../warehouse/changes.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER, type Tier } from '../../warehouse/pipeline/ledger.ts';
import { recordVideoCounts } from '../../warehouse/youtube/statistics.ts';
import {
  countsVideos,
  dateNewVersions,
  noteVideosRead,
  privateAmong,
  removeVideos,
  videosAfter,
  witnessVideos,
} from '../../warehouse/youtube/videos.ts';
import type { YouTube } from '../../youtube/client.ts';
import { hasRemedy, QuotaSpent } from '../../youtube/errors.ts';
import { IDS_PER_CALL, inLookups } from '../../youtube/methods.ts';
import { emptyAnswers } from '../paging/empty-answer.ts';
import { type LookupState, lookup, MOST_WITNESSES } from '../paging/lookup.ts';
import { type Place, reader } from '../paging/reader.ts';

/** Stores videos that were read in full, with their counts. */
export const videoChanges = (rows: VideoRow[], channelId: string, askedIds: string[]): Changes => ({
  rows: { videos: rows.map((row) => ({ ...row, channel_id: channelId })) },
  async write(trx, now) {
    await dateNewVersions(trx, askedIds, now);
    await noteVideosRead(trx, channelId, askedIds, now);
    await recordVideoCounts(trx, rows, now);
  },
});

/**
 * Looks up the ids in its subject. One that does not come back is deleted or has turned private, and its comments go
 * with it. One that is known to be private is marked only with the owner's grant.
 */
export const videoLookup = lookup<LookupState>({
  kind: 'videos',
  resource: 'videos',
  rank: 1,
  ask: (params, _cursor, { youtube }) => youtube.list('videos.list', { ...WHOLE_VIDEO, ...params }),
  witnesses: (but, { db, channelId }) => witnessVideos(db, channelId, but, MOST_WITNESSES),
  expectsAny: async ({ db, channelId }) =>
    (await witnessVideos(db, channelId, [], 1)).length > 0 || (await countsVideos(db, channelId)),
  async load(items, _cursor, { channelId }) {
    const { rows, rejected } = parseItems(videoSchema, items);
    const own = rows.filter((row) => (row.channel_id ?? channelId) === channelId);
    return {
      ...videoChanges(
        own,
        channelId,
        items.flatMap((item) => idOf(item) ?? []),
      ),
      rejected,
    };
  },
  async end(absent = [], { isOwnView }, _cursor, { db, channelId }) {
    if (absent.length === 0) return {};
    const hidden = isOwnView ? [] : await privateAmong(db, channelId, absent);
    const gone = absent.filter((id) => !hidden.includes(id));
    return { write: (trx, now) => noteVideosRead(trx, channelId, gone, now).then(() => removeVideos(trx, gone, now)) };
  },
});

export const lookUpVideos = (tier: Tier, ids: string[], state: LookupState = {}): Cursor[] =>
  inLookups(ids).map((some) => videoLookup.cursor(tier, state, some.join(',')));

interface StatisticsState {
  after?: string;
  /** batchGetStats was refused or spent, so the shared bucket pays. */
  isFallback?: boolean;
  /** Videos that have vanished or come back, gathered so that one look-up checks up to 50. */
  suspects?: string[];
  /** A few videos that did have counts. */
  shown?: string[];
}

/** The first call goes alone, to learn whether the method works. So does each that the shared bucket pays for. */
const callsAtOnce = ({ after, isFallback }: StatisticsState) => (after && !isFallback ? 10 : 1);

/** The counts of up to 50 videos, and the ids of those that have vanished or come back. Undefined calls for the fallback. */
async function countsOf(youtube: YouTube, stored: Awaited<ReturnType<typeof videosAfter>>, isFallback = false) {
  const params = { part: 'id,statistics', id: stored.map((video) => video.video_id).join(',') };
  const page = await youtube.list(isFallback ? 'videos.list' : 'videos.batchGetStats', params).catch((error) => {
    if (isFallback || !(error instanceof QuotaSpent || hasRemedy(error, 'skip', 'person', 'retry'))) throw error;
  });
  if (!page) return undefined;
  const returned = new Set(page.items.map(idOf));
  const suspects = stored
    .filter((video) => page.isOwnView || video.privacy_status !== 'private' || returned.has(video.video_id))
    .filter((video) => returned.has(video.video_id) === (video.removed_at !== null))
    .map((video) => video.video_id);
  return { ...parseItems(videoCountsSchema, page.items), suspects, lastId: stored.at(-1)?.video_id };
}

/** While no video has counts and that is already in question, one look-up says as much as all would. */
export async function lookUpSuspects({ suspects = [], shown = [] }: StatisticsState, place: Place): Promise<Cursor[]> {
  const lookups = lookUpVideos(TIER.fresh, suspects, { shown });
  if (shown.length > 0 || lookups.length <= 1) return lookups;
  const { areBelieved, areInQuestion } = await emptyAnswers({ resource: 'videos' }, place);
  return areInQuestion && !areBelieved ? lookups.slice(0, 1) : lookups;
}

/** Refreshes the counts of every stored video. */
export const statistics = reader<StatisticsState>({
  kind: 'statistics',
  resource: 'videos',
  async read(cursor, reading) {
    const { db, youtube, channelId } = reading;
    const { after = '', isFallback, suspects = [], shown = [] } = cursor.state;
    const stored = await videosAfter(db, channelId, after, callsAtOnce(cursor.state) * IDS_PER_CALL);
    if (stored.length === 0) return { open: await lookUpSuspects(cursor.state, reading) };

    const calls = inLookups(stored).map((some) => countsOf(youtube, some, isFallback));
    // None may be left running when one throws, or it would spend units after the wallet has closed.
    await Promise.allSettled(calls);
    const answers = await Promise.all(calls);
    const firstMissed = answers.indexOf(undefined);
    const read = answers.slice(0, firstMissed < 0 ? undefined : firstMissed).filter((answer) => answer !== undefined);
    const rows = read.flatMap((answer) => answer.rows);
    const state = {
      after: read.at(-1)?.lastId ?? after,
      isFallback: isFallback || firstMissed >= 0,
      suspects: [...suspects, ...read.flatMap((answer) => answer.suspects)],
      shown: [...shown, ...rows.map(({ video_id }) => video_id)].slice(0, MOST_WITNESSES / 2),
    };
    return {
      rejected: read.flatMap((answer) => answer.rejected),
      write: (trx, now) => recordVideoCounts(trx, rows, now),
      next: { ...cursor, state },
    };
  },
});
