import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Server, ServerCredentials, type ServerWritableStream, status } from '@grpc/grpc-js';
import { loadSync, type ServiceDefinition } from '@grpc/proto-loader';
import { READ } from './call.ts';
import { chatPage } from './chat-methods.ts';
import { Refusal } from './refusal.ts';
import type { Sandbox } from './sandbox.ts';

const PUSH_EVERY_MS = 50;
const METHOD = { cost: 5, isPublic: true, scopes: READ };

const NUMBERS: Record<string, Record<string, number>> = {
  type: {
    textMessageEvent: 1,
    chatEndedEvent: 4,
    newSponsorEvent: 7,
    userBannedEvent: 10,
    superChatEvent: 15,
    superStickerEvent: 16,
    memberMilestoneChatEvent: 17,
    membershipGiftingEvent: 18,
    giftMembershipReceivedEvent: 19,
    pollEvent: 20,
    giftEvent: 21,
  },
  banType: { permanent: 1, temporary: 2 },
  status: { active: 1, closed: 2 },
};

const CODES: Record<string, status> = {
  liveChatEnded: status.FAILED_PRECONDITION,
  liveChatDisabled: status.FAILED_PRECONDITION,
  liveChatNotFound: status.NOT_FOUND,
  quotaExceeded: status.RESOURCE_EXHAUSTED,
  rateLimitExceeded: status.RESOURCE_EXHAUSTED,
  invalidPageToken: status.INVALID_ARGUMENT,
  authError: status.UNAUTHENTICATED,
  badRequest: status.INVALID_ARGUMENT,
};

function asProto(field: string, value: unknown): unknown {
  if (field === 'giftDuration') return { seconds: Number.parseInt(String(value), 10) };
  return Object.hasOwn(NUMBERS, field) ? (NUMBERS[field]?.[String(value)] ?? 99) : value;
}

async function streamList(
  sandbox: Sandbox,
  stream: ServerWritableStream<{ liveChatId: string; pageToken?: string }, unknown>,
): Promise<void> {
  const { liveChatId, pageToken = '' } = stream.request;
  const params = new URLSearchParams({ liveChatId, pageToken });
  const header = (name: string) => stream.metadata.get(name)[0]?.toString();
  const { quirks, channels } = sandbox;
  try {
    const grant = sandbox.admit('streamList', params, METHOD, header('x-goog-api-key'), header('authorization'));
    if (quirks.earlyStreams) {
      quirks.earlyStreams -= 1;
      throw new Refusal(429, 'rateLimitExceeded', 'Resource has been exhausted (e.g. check quota).');
    }
    const until = Date.now() + quirks.streamMs;
    // The first page comes however short the stream is, or a tick of the clock could take it away.
    for (let pages = 0; (pages++ === 0 || Date.now() < until) && !stream.cancelled; await sleep(PUSH_EVERY_MS)) {
      const page = chatPage({ params, quirks, channels, grant, now: sandbox.now() });
      stream.write(JSON.parse(JSON.stringify(page), asProto));
      params.set('pageToken', page.nextPageToken);
      if (page.offlineAt) break;
    }
    if (quirks.cutsStreams) throw new Refusal(503, 'backendError', 'Connection dropped');
    stream.end();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    stream.emit('error', { code: CODES[error.reason] ?? status.UNAVAILABLE, details: error.message });
  }
}

/** Serves `streamList` over real gRPC on loopback. */
export async function serveChatStream(sandbox: Sandbox): Promise<{ address: string; close(): void }> {
  const definitions = loadSync(fileURLToPath(new URL('../youtube/stream-list.proto', import.meta.url)));
  const server = new Server();
  server.addService(definitions['youtube.api.v3.V3DataLiveChatMessageService'] as ServiceDefinition, {
    StreamList: (stream: Parameters<typeof streamList>[1]) => streamList(sandbox, stream),
  });
  const port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', ServerCredentials.createInsecure());
  return { address: `127.0.0.1:${port}`, close: () => server.forceShutdown() };
}
