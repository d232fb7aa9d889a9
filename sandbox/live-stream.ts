import { MINUTE } from '../common/time.ts';
import { addSuperChat, addVideo, someViewer } from './changes.ts';
import type { Channel, ChatMessage, Json, Live, Video } from './model.ts';
import { chatText } from './words.ts';

/** The audience builds, peaks two thirds in, and thins out. */
function crowdAt({ startsAt, endsAt }: Pick<Live, 'startsAt' | 'endsAt'>, time: number): number {
  const part = (time - startsAt) / (endsAt - startsAt);
  return 0.25 + 0.75 * Math.sin(Math.PI * Math.min(1, Math.max(0, part)) ** 1.5);
}

export const viewersAt = (live: Live, time: number): number => Math.round(live.peakViewers * crowdAt(live, time));

/** One of each event that is not plain text. A gift comes twice, as its combo grows. */
function events(channel: Channel): [type: string, details: Json, id?: string][] {
  const { random } = channel;
  const level = channel.levels[0]?.name;
  const [giftId, giftingId] = [random.id(20), random.id(20)];
  const gift = (comboCount: number) => ({
    giftDetails: { giftName: 'Raindrop', jewelsAmount: 10, giftDuration: '3s', comboCount },
  });
  const options = [
    { optionText: 'Leather', tally: '41' },
    { optionText: 'Rubber', tally: '17' },
  ];
  return [
    ['newSponsorEvent', { newSponsorDetails: { memberLevelName: level, isUpgrade: false } }],
    ['pollEvent', { pollDetails: { status: 'active', metadata: { questionText: 'Which washer?', options } } }],
    [
      'memberMilestoneChatEvent',
      { memberMilestoneChatDetails: { memberLevelName: level, memberMonth: 12, userComment: 'A year already' } },
    ],
    ['giftEvent', gift(1), giftId],
    ['giftEvent', gift(3), giftId],
    [
      'membershipGiftingEvent',
      { membershipGiftingDetails: { giftMembershipsCount: 5, giftMembershipsLevelName: level } },
      giftingId,
    ],
    [
      'giftMembershipReceivedEvent',
      {
        giftMembershipReceivedDetails: {
          memberLevelName: level,
          gifterChannelId: someViewer(channel).id,
          associatedMembershipGiftingMessageId: giftingId,
        },
      },
    ],
    [
      'superStickerEvent',
      {
        superStickerDetails: {
          amountMicros: '2000000',
          currency: 'USD',
          amountDisplayString: '$2.00',
          tier: 2,
          superStickerMetadata: { stickerId: 'drop', altText: 'A drop' },
        },
      },
    ],
    [
      'userBannedEvent',
      {
        userBannedDetails: {
          banType: 'temporary',
          banDurationSeconds: '300',
          bannedUserDetails: { channelId: `UC${random.id(22)}`, displayName: '@spam' },
        },
      },
    ],
  ];
}

/** Adds a stream with its whole chat. The API shows each message once its time has come. */
export function addLiveStream(
  channel: Channel,
  startsAt: number,
  lengthMs = 60 * MINUTE,
  messageCount = 1500,
): Video & { live: Live } {
  const { random } = channel;
  const live: Live = { chatId: random.id(30), startsAt, endsAt: startsAt + lengthMs, peakViewers: 1240, messages: [] };
  const members = new Set(channel.members.map((member) => member.person));
  const say = (
    at: number,
    type: string,
    details: Json,
    id = random.id(20),
    author = someViewer(channel),
  ): ChatMessage => ({ id, at: Math.floor(at), type, author, details, isMember: members.has(author) });

  while (live.messages.length < messageCount) {
    const at = random.between(startsAt, live.endsAt);
    if (!random.chance(crowdAt(live, at))) continue;
    if (random.chance(0.985)) {
      live.messages.push(say(at, 'textMessageEvent', { textMessageDetails: { messageText: chatText(random) } }));
      continue;
    }
    // The feed has the same payment under another id.
    const { micros, currency, supporter } = addSuperChat(channel, at);
    const superChatDetails = { amountMicros: micros, currency, tier: 1, userComment: chatText(random) };
    live.messages.push(say(at, 'superChatEvent', { superChatDetails }, undefined, supporter));
  }
  live.messages.push(
    ...events(channel).map(([type, details, id], index, all) =>
      say(startsAt + (lengthMs * (index + 1)) / (all.length + 1), type, details, id),
    ),
  );
  live.messages.sort((a, b) => a.at - b.at);
  return Object.assign(addVideo(channel, startsAt), {
    title: 'Live: drilling the new well',
    seconds: Math.ceil(lengthMs / 1000),
    live,
  });
}
