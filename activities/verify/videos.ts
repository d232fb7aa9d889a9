import { idOf, parseItems } from '../../schema/page.ts';
import { uploadSchema } from '../../schema/playlist.ts';
import { videoSchema, WHOLE_VIDEO } from '../../schema/video.ts';
import { sampleVideos } from '../../warehouse/youtube/samples.ts';
import type { Rows } from '../../warehouse/youtube/tables.ts';
import { notStored, storedChannel } from '../../warehouse/youtube/videos.ts';
import { IDS_PER_CALL, inLookups } from '../../youtube/methods.ts';
import { fetchChannels } from '../channels/resolve.ts';
import { uploadsOf } from '../load-videos/uploads.ts';
import type { Reading } from '../paging/reader.ts';
import { ofChannel } from '../paging/snapshot.ts';
import { type Audit, type Comparison, pagesIn, type Sampler } from './audit.ts';

const VIDEOS: Comparison<Rows['videos']> = {
  columns: ['title', 'description', 'published_at', 'privacy_status'],
  came: (row) => row.published_at,
};

/** Compares these videos, and returns the ids that YouTube does not have. */
async function lookUp(audit: Audit, ids: string[]): Promise<string[]> {
  const { youtube, channelId } = audit.reading;
  const { items } = await youtube.list('videos.list', { ...WHOLE_VIDEO, id: ids.join(',') });
  await audit.compare('videos', ofChannel(parseItems(videoSchema, items).rows, channelId), VIDEOS);
  const returned = items.map(idOf);
  return ids.filter((id) => !returned.includes(id));
}

/** Finds missing videos. The playlist can name one that is not there, so a look-up has the last word. */
async function* uploadPages(audit: Audit) {
  const { db, channelId } = audit.reading;
  const params = { part: 'contentDetails', playlistId: await uploadsOf(db, channelId), maxResults: IDS_PER_CALL };
  for await (const { items } of pagesIn(audit.reading, 'playlistItems.list', params)) {
    const ids = parseItems(uploadSchema, items).rows.map(({ videoId }) => videoId);
    const suspects = await notStored(db, ids);
    for (const id of ids) if (!suspects.includes(id)) audit.agree('videos', id);
    if (suspects.length > 0) await lookUp(audit, suspects);
    yield;
  }
}

async function hasVideoCountMoved({ db, youtube, channelId }: Reading): Promise<boolean> {
  const [channel] = await fetchChannels(youtube, { id: channelId });
  return Number(channel?.video_count) !== Number((await storedChannel(db, channelId))?.video_count);
}

/** Finds stale and wrongly marked videos. A deletion has no date, but one since the sync has moved the channel's count. */
async function* videosById(audit: Audit) {
  const { db, youtube, channelId } = audit.reading;
  let hasMoved: boolean | undefined;
  const sample = await sampleVideos(db, channelId, await youtube.seesPrivate('videos.list'), audit.mostRows);
  for (const some of inLookups(sample)) {
    const ids = some.map(({ video_id }) => video_id);
    const absent = await lookUp(audit, ids);
    for (const { video_id: id, removed_at } of some.filter(({ video_id }) => absent.includes(video_id))) {
      if (removed_at) audit.agree('videos', id);
      else {
        hasMoved ??= await hasVideoCountMoved(audit.reading);
        audit.differ({ table: 'videos', id, fault: 'wrongly_marked', is_old: !hasMoved });
      }
    }
    yield;
  }
}

export const VIDEO_SAMPLERS: Sampler[] = [videosById, uploadPages];
