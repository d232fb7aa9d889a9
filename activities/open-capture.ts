import { SetupError } from '../common/errors.ts';
import { parseItems } from '../schema/page.ts';
import { VIDEO_PARTS, type VideoRow, videoSchema } from '../schema/video.ts';
import { type Changes, writeChanges } from '../warehouse/changes.ts';
import type { Db } from '../warehouse/database.ts';
import { noteChannel, storedChannel } from '../warehouse/pipeline/channels.ts';
import type { Transport } from '../warehouse/pipeline/tables.ts';

import type { YouTube } from '../youtube/client.ts';
import type { Context } from './context.ts';
import { videoChanges } from './readers/videos.ts';
import { fetchChannels, withYouTube } from './resolve-channels.ts';

export async function fetchVideo(youtube: YouTube, videoId: string, asOwner = false): Promise<VideoRow | undefined> {
  const { items } = await youtube.list('videos.list', { part: VIDEO_PARTS, id: videoId }, { asOwner });
  return parseItems(videoSchema, items).rows[0];
}

/** Stores the stream's video, and its audience if it has one. */
export function sampleChanges(video: VideoRow, channelId: string): Changes {
  const { video_id, concurrent_viewers } = video;
  const changes = videoChanges([video], channelId, [video_id]);
  if (concurrent_viewers === null || concurrent_viewers === undefined) return changes;
  changes.effects?.push((trx, observed_at) =>
    trx
      .insertInto('youtube.live_viewer_samples')
      .values({ video_id, channel_id: channelId, observed_at, concurrent_viewers })
      .onConflict((conflict) => conflict.doNothing())
      .execute(),
  );
  return changes;
}

export interface CaptureRequest {
  video_id: string;
  channel_id: string;
  live_chat_id: string;
  transport: Transport;
  interval_seconds: number | null;
}

/** Asking again for a chat that was begun keeps its token. */
export async function saveCapture(db: Db, request: CaptureRequest, now: Date): Promise<void> {
  const values = { ...request, status: 'running' as const, error: null, resume_at: null };
  await db
    .insertInto('pipeline.live_captures')
    .values({ ...values, started_at: now })
    .onConflict((conflict) => conflict.column('video_id').doUpdateSet(values))
    .execute();
}

/** Finds a video's chat and notes that it is to be recorded. Returns the video's title. */
export async function openCapture(
  context: Context,
  options: Pick<CaptureRequest, 'video_id' | 'transport' | 'interval_seconds'>,
): Promise<string> {
  const { db } = context.warehouse;
  const videoId = options.video_id;
  const begun = await db
    .selectFrom('pipeline.live_captures')
    .selectAll()
    .where('video_id', '=', videoId)
    .where('status', '<>', 'done')
    .executeTakeFirst();
  if (begun) {
    await saveCapture(
      db,
      { ...options, channel_id: begun.channel_id, live_chat_id: begun.live_chat_id },
      context.now(),
    );
    return (
      (await db.selectFrom('youtube.videos').select('title').where('video_id', '=', videoId).executeTakeFirst())
        ?.title ?? videoId
    );
  }

  // The key cannot see an owner's private or members-only stream.
  const own = await db
    .selectFrom('youtube.live_broadcasts')
    .select('channel_id')
    .where('broadcast_id', '=', videoId)
    .executeTakeFirst();
  return withYouTube(context, own?.channel_id, async (youtube) => {
    const video = (await fetchVideo(youtube, videoId)) ?? (own && (await fetchVideo(youtube, videoId, true)));
    const channelId = video?.channel_id;
    if (!video || !channelId)
      throw new SetupError(
        `No video ${videoId} can be seen. Check the address; for a private stream, sign in and sync its channel first.`,
      );
    if (!video.live_chat_id)
      throw new SetupError(
        `"${video.title}" has no open chat. A chat can be recorded only while its stream is live or about to be.`,
      );
    const [unknown] = (await storedChannel(db, channelId)) ? [] : await fetchChannels(youtube, { id: channelId });
    if (unknown) await noteChannel(db, unknown, context.now());
    await db
      .transaction()
      .execute((trx) =>
        writeChanges(trx, channelId, [{ ...sampleChanges(video, channelId), resource: 'live_chat' }], context.now()),
      );
    await saveCapture(db, { ...options, channel_id: channelId, live_chat_id: video.live_chat_id }, context.now());
    return video.title;
  });
}
