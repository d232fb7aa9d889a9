import { DAY, plus } from '../../common/time.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { type ResourceState, readResource } from '../../warehouse/pipeline/resources.ts';
import { countVideos, lostVideos, storedChannel, videosThatAre } from '../../warehouse/youtube/videos.ts';
import type { PageResult } from '../paging/reader.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { lookUpVideos } from './lookups.ts';
import { readVideos, uploads, uploadsOf } from './uploads.ts';

const SHORTFALL = 'video count';
/** How long the channel's count may take to follow an upload or a deletion. */
const LAG = 2 * DAY;
/** On a channel that uploads daily, a lag could explain a difference for ever. So one that lasts this long is followed up. */
const LONGEST_DOUBT = 5 * DAY;

/**
 * Finds changes among the older videos from the shortfall: the channel's count of public videos, less those stored. If that
 * grows, an old video is new or has turned public, so the uploads are listed again. If it shrinks, one has turned unlisted.
 */
export async function findHiddenChanges(box: TimeBox, isRepeat = false): Promise<PageResult> {
  const { db, channelId, context } = box;
  const { read_whole_at, shortfall: known, doubted_at, is_own_view } = await readResource(db, channelId, 'videos');
  if (!read_whole_at) return {};
  const relisting = async () =>
    uploads.cursor(TIER.backfill, { playlistId: await uploadsOf(db, channelId), stopAt: null });
  const lookUp = async (privacy: 'public' | 'not public') =>
    lookUpVideos(TIER.backfill, await videosThatAre(db, channelId, privacy));
  const followUp = async (open: Cursor[], note: ResourceState = {}) => {
    await box.commit({ open, note: { ...note, shortfall: null, doubted_at: null } });
    await readVideos(box);
    return findHiddenChanges(box, true);
  };
  // No count includes private videos, so the uploads are listed again once a grant can show them.
  if (!isRepeat && !is_own_view && (await box.seesPrivate('playlistItems.list')))
    return followUp([await relisting()], { is_own_view: true });

  const lost = isRepeat ? [] : await lostVideos(db, channelId);
  if (lost.length > 0) return followUp(lookUpVideos(TIER.backfill, lost));

  const channel = await storedChannel(db, channelId);
  const counted = Number(channel?.video_count);
  // A count that is missing, reads 0, or is left from a channel that is gone says nothing.
  if (!counted || channel?.removed_at) return {};
  const now = context.now();
  const videos = await countVideos(db, channelId, plus(now, -LAG));
  const shortfall = counted - videos.public;
  const mayBeLag = (from: number) => shortfall >= from - videos.added && shortfall <= from + videos.removed;

  if (typeof known === 'number') {
    if (shortfall === known) return doubted_at ? { note: { doubted_at: null } } : {};
    if (mayBeLag(known) && now < plus(doubted_at ?? now, LONGEST_DOUBT))
      return { note: { doubted_at: doubted_at ?? now } };
    return followUp(shortfall > known ? [await relisting(), ...(await lookUp('not public'))] : await lookUp('public'));
  }
  const note = { shortfall: mayBeLag(0) ? 0 : shortfall, doubted_at: null };
  if (note.shortfall <= videos.notPublic) return { note, filled: [SHORTFALL] };
  const detail = `The channel counts ${counted} videos, and ${videos.public} could be found. YouTube lists only the newest 20,000 or so.`;
  return { note, gap: { resource: 'videos', subject: SHORTFALL, reason: 'listingCutShort', detail } };
}
