import { fileURLToPath } from 'node:url';
import { Client, credentials, Metadata, status } from '@grpc/grpc-js';
import { loadSync, type ServiceDefinition } from '@grpc/proto-loader';
import { codeOf, messageOf } from '../common/errors.ts';
import { type ChatPage, chatPageSchema } from '../schema/live-chat-message.ts';
import type { YouTube } from './client.ts';
import { sortRefusal, type YouTubeError } from './errors.ts';
import { isLoopback, MAX_RESPONSE_BYTES } from './http.ts';

/** The server ends a stream after about 10 s; this only guards against one that hangs. */
const DEADLINE_MS = 45_000;

const definitions = loadSync(fileURLToPath(new URL('../youtube/stream-list.proto', import.meta.url)), {
  longs: String,
});
const service = definitions['youtube.api.v3.V3DataLiveChatMessageService'] as ServiceDefinition;

/** The REST spelling of each enum, by field, so that one schema reads both transports. */
const ENUM_NAMES: Record<string, Record<number, string>> = {
  type: {
    0: 'invalidType',
    1: 'textMessageEvent',
    2: 'tombstone',
    3: 'fanFundingEvent',
    4: 'chatEndedEvent',
    5: 'sponsorOnlyModeStartedEvent',
    6: 'sponsorOnlyModeEndedEvent',
    7: 'newSponsorEvent',
    8: 'messageDeletedEvent',
    9: 'messageRetractedEvent',
    10: 'userBannedEvent',
    15: 'superChatEvent',
    16: 'superStickerEvent',
    17: 'memberMilestoneChatEvent',
    18: 'membershipGiftingEvent',
    19: 'giftMembershipReceivedEvent',
    20: 'pollEvent',
    21: 'giftEvent',
  },
  banType: { 1: 'permanent', 2: 'temporary' },
  status: { 0: 'unknown', 1: 'active', 2: 'closed' },
};

function asRest(field: string, value: unknown): unknown {
  if (typeof value === 'number' && Object.hasOwn(ENUM_NAMES, field))
    return ENUM_NAMES[field]?.[value] ?? `unknown${value}`;
  return value;
}

const AS_HTTP: Record<string, [number, string]> = {
  [status.FAILED_PRECONDITION]: [403, 'liveChatEnded'],
  [status.NOT_FOUND]: [404, 'liveChatNotFound'],
  [status.PERMISSION_DENIED]: [403, 'forbidden'],
  [status.UNAUTHENTICATED]: [401, 'authError'],
  // Its text says to check the quota, but it is how a request that came too soon is refused.
  [status.RESOURCE_EXHAUSTED]: [429, 'streamTooSoon'],
  [status.INVALID_ARGUMENT]: [400, 'invalidPageToken'],
};

function asRefusal(error: unknown): YouTubeError {
  const message = messageOf(error);
  const [httpStatus, reason] = AS_HTTP[codeOf(error) ?? ''] ?? [503, 'backendError'];
  return sortRefusal(httpStatus, JSON.stringify({ error: { message, errors: [{ reason }] } }));
}

export interface StreamRequest {
  liveChatId: string;
  pageToken: string | undefined;
  asOwner: boolean;
}

/** Makes one paid `streamList` call, and hands over each response until the server ends it. */
export function streamChat(youtube: YouTube, request: StreamRequest, onPage: (page: ChatPage) => Promise<void>) {
  const { grpcAddress } = youtube.google;
  const method = service.StreamList;
  if (!method) throw new Error('stream-list.proto has no StreamList method.');

  return youtube.paidAttempt('liveChatMessages.streamList', request, async (headers) => {
    const security = isLoopback(grpcAddress.replace(/:\d+$/, ''))
      ? credentials.createInsecure()
      : credentials.createSsl();
    const client = new Client(grpcAddress, security, { 'grpc.max_receive_message_length': MAX_RESPONSE_BYTES });
    const { liveChatId, pageToken } = request;
    const message = { liveChatId, pageToken, part: ['id', 'snippet', 'authorDetails'] };
    const call = client.makeServerStreamRequest(
      method.path,
      method.requestSerialize,
      method.responseDeserialize,
      message,
      Metadata.fromHttp2Headers(headers),
      { deadline: Date.now() + DEADLINE_MS },
    );
    const cancel = () => call.cancel();
    youtube.signal?.addEventListener('abort', cancel);
    // An async iterator would drop the responses that are still buffered when the stream ends in an error.
    let stored = Promise.resolve();
    call.on('data', (response: unknown) => {
      stored = stored.then(() => onPage(chatPageSchema.parse(JSON.parse(JSON.stringify(response), asRest))));
      stored.catch(cancel);
    });
    const failure = await new Promise<unknown>((resolve) => call.on('error', resolve).on('end', resolve));
    youtube.signal?.removeEventListener('abort', cancel);
    client.close();
    await stored;
    youtube.signal?.throwIfAborted();
    if (failure) throw asRefusal(failure);
  });
}
