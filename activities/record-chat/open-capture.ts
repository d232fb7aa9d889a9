import { SetupError } from '../../common/errors.ts';
import { parseItems } from '../../schema/page.ts';
import { type VideoRow, videoSchema, WHOLE_VIDEO } from '../../schema/video.ts';
import { type Changes, commitChatChanges } from '../../warehouse/changes.ts';
import { type CaptureRequest, readCapture, saveCapture } from '../../warehouse/pipeline/captures.ts';
import { noteChannel } from '../../warehouse/pipeline/channels.ts';
import { channelOfBroadcast, recordViewers } from '../../warehouse/youtube/live.ts';
import { storedChannel, storedVideo } from '../../warehouse/youtube/videos.ts';
import type { YouTube } from '../../youtube/client.ts';
import { fetchChannels, withYouTube } from '../channels/resolve.ts';
import type { Context } from '../context.ts';
import { videoChanges } from '../load-videos/lookups.ts';
import { merge } from '../paging/reader.ts';

export async function fetchVideo(youtube: YouTube, videoId: string, asOwner = false): Promise<VideoRow | undefined> {
  const { items } = await youtube.list('videos.list', { ...WHOLE_VIDEO, id: videoId }, { asOwner });
  return parseItems(videoSchema, items).rows[0];
}

/** Stores the stream's video, and its audience if it has one. */
export function sampleChanges(video: VideoRow, channelId: string): Changes {
  const { video_id, concurrent_viewers } = video;
  const changes = videoChanges([video], channelId, [video_id]);
  if (concurrent_viewers === null || concurrent_viewers === undefined) return changes;
  const sample = { video_id, channel_id: channelId, concurrent_viewers: String(concurrent_viewers) };
  return merge(changes, { write: (trx, observed_at) => recordViewers(trx, { ...sample, observed_at }) });
}

/** Finds a video's chat and notes that it is to be recorded. One that was recorded to its end is left so. Returns the video's title. */
export async function openCapture(
  context: Context,
  options: Pick<CaptureRequest, 'video_id' | 'transport' | 'interval_seconds'>,
): Promise<string> {
  const { db } = context.warehouse;
  const videoId = options.video_id;
  const begun = await readCapture(db, videoId);
  const storedTitle = async () => (await storedVideo(db, videoId))?.title ?? videoId;
  if (begun && begun.status !== 'done') {
    const { channel_id, live_chat_id } = begun;
    await saveCapture(db, { ...options, channel_id, live_chat_id }, context.now());
    return storedTitle();
  }

  // The key cannot see an owner's private or members-only stream.
  const ownerId = await channelOfBroadcast(db, videoId);
  return withYouTube(context, ownerId, async (youtube) => {
    const video =
      (await fetchVideo(youtube, videoId)) ?? (ownerId ? await fetchVideo(youtube, videoId, true) : undefined);
    if (begun && !video?.live_chat_id) return video?.title ?? storedTitle();
    const channelId = video?.channel_id;
    if (!video || !channelId)
      throw new SetupError(
        `No video ${videoId} can be seen. Check the address; for a private stream, sign in and sync its channel first.`,
      );
    const title = video.title ?? videoId;
    if (!video.live_chat_id)
      throw new SetupError(
        `"${title}" has no open chat. A chat can be recorded only while its stream is live or about to be.`,
      );
    const [unknown] = (await storedChannel(db, channelId)) ? [] : await fetchChannels(youtube, { id: channelId });
    if (unknown) await noteChannel(db, unknown, context.now());
    await commitChatChanges(db, channelId, sampleChanges(video, channelId), context.now());
    await saveCapture(db, { ...options, channel_id: channelId, live_chat_id: video.live_chat_id }, context.now());
    return title;
  });
}
