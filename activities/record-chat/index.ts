import { setTimeout as sleep } from 'node:timers/promises';
import { HOUR, plus, SECOND } from '../../common/time.ts';
import { allows } from '../../resources/scopes.ts';
import { capturesThatAre, takeCapture } from '../../warehouse/pipeline/captures.ts';
import { LeaseLost } from '../../warehouse/pipeline/lease.ts';
import { balanceOf, TIER } from '../../warehouse/pipeline/ledger.ts';
import { Wallet } from '../../warehouse/pipeline/wallet.ts';
import { storedVideo } from '../../warehouse/youtube/videos.ts';
import type { YouTube } from '../../youtube/client.ts';
import { hasReason, hasRemedy, QuotaSpent, YouTubeError } from '../../youtube/errors.ts';
import { readChatPage } from '../../youtube/retry.ts';
import { type Attempt, explainFailure } from '../attempt.ts';
import type { Context } from '../context.ts';
import type { Outcome } from '../paging/loader.ts';
import { fetchVideo, sampleChanges } from './open-capture.ts';
import { CHAT_PAGE_SIZE, pacedIntervalMs, SAMPLE_EVERY_MS, STREAM_SECONDS } from './pace.ts';
import { ChatRecorder } from './recorder.ts';
import { isChatBack, waitsForChat } from './turned-off.ts';

const DEFAULT_POLLING_MS = 2000;

export interface ChatSession {
  context: Context;
  recorder: ChatRecorder;
  youtube: YouTube;
  /** Only the owner sees members-only chats and poll tallies. */
  asOwner: boolean;
}

async function wantedIntervalMs({ context, recorder }: ChatSession, lastPageSize: number): Promise<number> {
  const { interval_seconds } = recorder.capture;
  if (interval_seconds !== null) return interval_seconds * 1000;
  const { db } = context.warehouse;
  const now = context.now();
  const { left } = await balanceOf(db, 'shared', now);
  const captures = Math.max(1, (await capturesThatAre(db, 'running')).length);
  return pacedIntervalMs({ unitsLeft: left, captures, lastPageSize, now });
}

async function poll(session: ChatSession): Promise<void> {
  const { context, recorder, youtube, asOwner } = session;
  const { live_chat_id: liveChatId, page_token } = recorder.capture;
  const pageToken = page_token ?? undefined;
  const params = { liveChatId, part: 'id,snippet,authorDetails', maxResults: CHAT_PAGE_SIZE, pageToken };
  const askedAt = context.now();
  // No quick retry: it would come sooner than YouTube allows.
  const page = await youtube.call('liveChatMessages.list', params, readChatPage, { asOwner, once: true });
  const wantedMs = await wantedIntervalMs(session, page.items.length);
  await recorder.record(page, Math.max(page.pollingIntervalMillis ?? DEFAULT_POLLING_MS, wantedMs), askedAt);
}

async function stream({ context, recorder, youtube, asOwner }: ChatSession): Promise<void> {
  const { streamChat } = await import('../../youtube/chat-stream.ts');
  const { video_id, live_chat_id, page_token } = recorder.capture;
  // Every call is paid for, so one that ends early does not bring the next forward. The token keeps our place meanwhile.
  const not_before = plus(context.now(), STREAM_SECONDS * SECOND);
  let hasDelivered = false;
  try {
    await streamChat(youtube, { liveChatId: live_chat_id, pageToken: page_token ?? undefined, asOwner }, (page) => {
      hasDelivered = true;
      return recorder.record(page, 0);
    });
  } catch (error) {
    // A spent quota may look the same, and only a REST call can tell. If it is not that, the retry backs off.
    if (hasReason(error, 'streamTooSoon'))
      await fetchVideo(youtube, video_id, asOwner).catch(
        (answer) => answer instanceof QuotaSpent && Promise.reject(answer),
      );
    // A proxy may cut every call. One that has delivered has not failed.
    if (!hasDelivered || !hasRemedy(error, 'retry')) throw error;
  }
  if (recorder.capture.status !== 'done') await recorder.commit({ not_before });
}

/** A sample is not worth a message, so no failure of it stops the recording. */
async function sampleViewers({ context, recorder, youtube, asOwner }: ChatSession): Promise<void> {
  const { video_id, channel_id } = recorder.capture;
  const video = await fetchVideo(youtube, video_id, asOwner).catch(() => undefined);
  await recorder.commit({ sampled_at: context.now() }, video ? sampleChanges(video, channel_id) : {});
}

async function onRefusal(session: ChatSession, error: unknown): Promise<void> {
  const { recorder } = session;
  if (hasReason(error, 'invalidPageToken', 'pageTokenInvalid') && recorder.capture.page_token)
    return recorder.commit({ page_token: null });
  if (!hasReason(error, 'liveChatNotFound', 'liveChatDisabled', 'liveChatEnded')) throw error;
  if (await waitsForChat(session, error)) return;
  if (!recorder.capture.polled_at && error.reason !== 'liveChatEnded') throw error;
  await recorder.close();
}

async function recordTimeBox(session: ChatSession, attempt: Attempt): Promise<Outcome> {
  const { context, recorder, youtube } = session;
  const endsAt = Date.now() + attempt.pacing.timeBoxMs;
  while (recorder.capture.status !== 'done') {
    const { not_before, off_since, transport } = recorder.capture;
    const storedMs = (not_before?.getTime() ?? 0) - context.now().getTime();
    // No pause is that much longer than the interval that was asked for, so it comes from a clock that was ahead.
    const waitMs = storedMs > HOUR + SECOND * (recorder.capture.interval_seconds ?? 0) ? 0 : Math.max(0, storedMs);
    if (Date.now() + waitMs > endsAt) return { outcome: 'more', pauseMs: waitMs };
    if (waitMs > 0) await sleep(waitMs + 1, undefined, { signal: youtube.signal });
    if (!off_since || (await isChatBack(session, off_since)))
      await (transport === 'stream' ? stream(session) : poll(session)).catch((error) => onRefusal(session, error));
    attempt.pages += 1;
    const { sampled_at, started_at } = recorder.capture;
    if (context.now().getTime() - (sampled_at ?? started_at).getTime() >= SAMPLE_EVERY_MS) await sampleViewers(session);
  }
  return { outcome: 'done' };
}

async function ownsChannel({ owners }: Context, channelId: string, youtube: YouTube): Promise<boolean> {
  try {
    return allows((await (await owners.find(channelId, youtube.payer))?.scopes()) ?? [], 'read');
  } catch (error) {
    if (error instanceof YouTubeError) return false;
    throw error;
  }
}

/** Records a live chat for one time box, from the stored token. */
export async function recordChat(context: Context, videoId: string, attempt: Attempt): Promise<Outcome> {
  const { db } = context.warehouse;
  const capture = await takeCapture(db, videoId);
  if (!capture) return { outcome: 'done' };
  const recorder = new ChatRecorder(context, capture, (await storedVideo(db, videoId))?.live_started_at ?? null);
  const wallet = new Wallet(db, context.now, capture.channel_id);
  const youtube = context.owners.youtube(capture.channel_id, wallet.payer(TIER.fresh, 'live_chat'), attempt.signal);
  try {
    const asOwner = await ownsChannel(context, capture.channel_id, youtube);
    return await recordTimeBox({ context, recorder, youtube, asOwner }, attempt);
  } catch (error) {
    if (attempt.signal.aborted || error instanceof LeaseLost) return { outcome: 'more' };
    if (error instanceof QuotaSpent) {
      const { resumeAt } = error;
      await recorder.commit({ status: 'paused', resume_at: resumeAt });
      return { outcome: 'outOfQuota', resumeAt: resumeAt.toISOString(), pauseMs: +resumeAt - +context.now() };
    }
    if (attempt.isFinal(error)) await recorder.fail(explainFailure(error));
    if (!hasRemedy(error, 'retry')) throw error;
    // A retry is a poll too, and may come no sooner than the others.
    const usualPauseMs = Number(recorder.capture.not_before) - Number(recorder.capture.polled_at);
    throw new YouTubeError('retry', error.reason, error.message, Math.max(error.retryAfterMs, usualPauseMs));
  } finally {
    await wallet.close();
  }
}
