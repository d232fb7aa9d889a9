// A streamer can turn a chat off and on again, in the waiting room above all. Only the video says whether the stream is over.

import { MINUTE, plus, SECOND } from '../../common/time.ts';
import type { VideoRow } from '../../schema/video.ts';
import type { YouTubeError } from '../../youtube/errors.ts';
import type { ChatSession } from './index.ts';
import { fetchVideo, sampleChanges } from './open-capture.ts';

/** A look at the video costs a unit. The pause is a tenth of how long the chat has been off, within these. */
const SHORTEST_PAUSE = 15 * SECOND;
const LONGEST_PAUSE = 5 * MINUTE;

const isStillToEnd = (video: VideoRow | undefined): video is VideoRow =>
  video?.live_status === 'upcoming' || video?.live_status === 'live';

/** Nothing can be said while the chat is off, so that time counts as seen. */
function waitFor(video: VideoRow, { context, recorder }: ChatSession, offSince: Date): Promise<void> {
  const now = context.now();
  const pause = Math.min(Math.max((+now - +offSince) / 10, SHORTEST_PAUSE), LONGEST_PAUSE);
  const { channel_id, polled_at } = recorder.capture;
  const progress = { off_since: offSince, polled_at: polled_at && now, sampled_at: now, not_before: plus(now, pause) };
  return recorder.commit(progress, sampleChanges(video, channel_id));
}

/** Takes a refusal that says the chat is off, missing or over. Returns whether the recording now waits for it to come back. */
export async function waitsForChat(session: ChatSession, refusal: YouTubeError): Promise<boolean> {
  const { context, recorder, youtube, asOwner } = session;
  const { video_id, live_chat_id, off_since, polled_at, transport } = recorder.capture;
  // gRPC has one code for a chat that has ended and for one that is off.
  const mayBeOff = refusal.reason === 'liveChatDisabled' || transport === 'stream';
  if (refusal.reason === 'liveChatEnded' && !mayBeOff && recorder.streamStartedAt) return false;
  const video = await fetchVideo(youtube, video_id, asOwner);
  if (!isStillToEnd(video)) return false;
  const hasOtherChat = Boolean(video.live_chat_id) && video.live_chat_id !== live_chat_id;
  const wasTurnedOff = video.live_chat_id ? refusal.reason === 'liveChatDisabled' && polled_at !== null : mayBeOff;
  // A video can go on saying that it is live for a while after its chat has ended.
  if (video.live_status === 'live' && !hasOtherChat && !wasTurnedOff) return false;
  await waitFor(video, session, off_since ?? context.now());
  return true;
}

/** Looks at the video of a chat that is off. Returns whether there is a chat to read now. */
export async function isChatBack(session: ChatSession, offSince: Date): Promise<boolean> {
  const { recorder, youtube, asOwner } = session;
  const video = await fetchVideo(youtube, recorder.capture.video_id, asOwner);
  if (!isStillToEnd(video)) await recorder.close();
  else if (!video.live_chat_id) await waitFor(video, session, offSince);
  else if (video.live_chat_id !== recorder.capture.live_chat_id)
    await recorder.commit({ live_chat_id: video.live_chat_id, page_token: null });
  return isStillToEnd(video) && Boolean(video.live_chat_id);
}
