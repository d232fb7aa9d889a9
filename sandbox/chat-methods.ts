import { type Call, iso, type Method, ownChannel, positionIn, READ, tokenFor, WRITE } from './call.ts';
import type { ChatMessage, Json, Live } from './model.ts';
import { find, found, Refusal } from './refusal.ts';
import { profileOf } from './render.ts';

/** A first call reaches back no further. */
const RECENT = 75;
/** The last messages of a chat can be read for this long after it. */
const GRACE_MS = 120_000;

type ChatCall = Pick<Call, 'params' | 'quirks' | 'channels' | 'now' | 'grant'>;
type Poll = { status: string; metadata: { options: Json[] } };

const pollOf = (message: ChatMessage) => message.details.pollDetails as Poll | undefined;

function renderMessage(message: ChatMessage, isOwner: boolean): Json {
  const { id, at, type, author, details, isMember = false } = message;
  const poll = pollOf(message);
  const withoutTallies = poll &&
    !isOwner && {
      pollDetails: {
        ...poll,
        metadata: { ...poll.metadata, options: poll.metadata.options.map(({ optionText }) => ({ optionText })) },
      },
    };
  return {
    id,
    snippet: {
      type,
      authorChannelId: author.id,
      publishedAt: iso(at),
      hasDisplayContent: true,
      ...details,
      ...withoutTallies,
    },
    authorDetails: {
      ...profileOf(author),
      isVerified: false,
      isChatOwner: false,
      isChatSponsor: isMember,
      isChatModerator: false,
    },
  };
}

function chatOf({ channels, params }: ChatCall) {
  const chats = channels.flatMap((channel) =>
    channel.videos.flatMap(({ live }) => (live?.chatId === params.get('liveChatId') ? { channel, live } : [])),
  );
  return found(chats[0], 'liveChatNotFound');
}

/** The messages since the token, for either transport. */
export function chatPage(call: ChatCall) {
  const { channel, live } = chatOf(call);
  if (live.isChatOff) throw new Refusal(403, 'liveChatDisabled');
  if (call.now > live.endsAt + GRACE_MS) throw new Refusal(403, 'liveChatEnded');
  const sent = live.messages.filter(({ at }) => at <= call.now);
  const from = positionIn(call) ?? Math.max(0, sent.length - RECENT);
  const items = sent.slice(from, from + Number(call.params.get('maxResults') ?? 500));
  const poll = sent.findLast((message) => pollOf(message)?.status === 'active');
  const render = (message: ChatMessage) => renderMessage(message, call.grant?.channel === channel);
  return {
    items: items.map(render),
    nextPageToken: tokenFor(call, from + items.length),
    ...(poll && { activePollItem: render(poll) }),
    ...(call.now >= live.endsAt && from + items.length === sent.length && { offlineAt: iso(live.endsAt) }),
  };
}

const polledAt = new WeakMap<Live, number>();

function listMessages(call: Call): Json {
  const { live } = chatOf(call);
  const { pollingIntervalMs } = call.quirks;
  if (call.params.has('pageToken') && call.now - (polledAt.get(live) ?? 0) < pollingIntervalMs)
    throw new Refusal(403, 'rateLimitExceeded', 'Polled too soon.');
  polledAt.set(live, call.now);
  return { ...chatPage(call), pollingIntervalMillis: pollingIntervalMs };
}

function closePoll(call: Call): Json {
  const messages = ownChannel(call).videos.flatMap(({ live }) => live?.messages ?? []);
  const isOpen = (each: ChatMessage) => each.id === call.params.get('id') && pollOf(each)?.status === 'active';
  const message = find(messages, isOpen, 'liveChatMessageNotFound');
  message.details = { pollDetails: { ...pollOf(message), status: call.params.get('status') } };
  return renderMessage(message, true);
}

export const CHAT_METHODS: Record<string, Method> = {
  'GET liveChat/messages': { cost: 5, isPublic: true, scopes: READ, answer: listMessages },
  'POST liveChat/messages/transition': { cost: 20, scopes: WRITE, answer: closePoll },
};
