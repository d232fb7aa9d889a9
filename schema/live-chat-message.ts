import * as z from 'zod';
import { duration, flag, id, integer, optionalCount, optionalId, optionalText, part, profile, time } from './fields.ts';

const payment = {
  amountMicros: optionalCount,
  currency: optionalText,
  amountDisplayString: optionalText,
  tier: integer,
};

const giftFields = {
  giftName: optionalText,
  jewelsAmount: integer,
  comboCount: integer,
  giftDuration: duration.nullish().catch(null),
};

const pollOption = z.object({ optionText: optionalText, tally: optionalCount });

/** Loose, so that the details of a type added later can be kept. */
const snippetSchema = z.looseObject({
  type: optionalText,
  publishedAt: time,
  liveChatId: optionalId,
  authorChannelId: optionalId,
  displayMessage: optionalText,
  textMessageDetails: part({ messageText: optionalText }),
  superChatDetails: part({ ...payment, userComment: optionalText }),
  fanFundingEventDetails: part({ ...payment, userComment: optionalText }),
  superStickerDetails: part({
    ...payment,
    superStickerMetadata: part({ stickerId: optionalText, altText: optionalText }),
  }),
  newSponsorDetails: part({ memberLevelName: optionalText, isUpgrade: flag }),
  memberMilestoneChatDetails: part({ memberLevelName: optionalText, memberMonth: integer, userComment: optionalText }),
  membershipGiftingDetails: part({ giftMembershipsCount: integer, giftMembershipsLevelName: optionalText }),
  giftMembershipReceivedDetails: part({
    memberLevelName: optionalText,
    gifterChannelId: optionalId,
    associatedMembershipGiftingMessageId: optionalId,
  }),
  giftDetails: part(giftFields),
  // The reference nests a gift's details, where the discovery document does not.
  giftEventDetails: part({ ...giftFields, giftMetadata: part(giftFields) }),
  userBannedDetails: part({ bannedUserDetails: profile, banType: optionalText, banDurationSeconds: optionalCount }),
  pollDetails: part({
    status: optionalText,
    metadata: part({ status: optionalText, questionText: optionalText, options: z.array(pollOption).nullish() }),
  }),
});

function unknownDetails(snippet: Record<string, unknown>) {
  const entries = Object.entries(snippet).filter(
    ([name]) => !(name in snippetSchema.shape) && name !== 'hasDisplayContent',
  );
  return entries.length > 0 ? Object.fromEntries(entries) : null;
}

export const liveChatMessageSchema = z
  .object({
    id,
    snippet: snippetSchema,
    authorDetails: part({
      channelId: optionalId,
      displayName: optionalText,
      isVerified: flag,
      isChatOwner: flag,
      isChatSponsor: flag,
      isChatModerator: flag,
    }),
  })
  .transform(({ id, snippet, authorDetails: author }) => {
    const { memberMilestoneChatDetails: milestone, membershipGiftingDetails: gifting, pollDetails: poll } = snippet;
    const { giftMembershipReceivedDetails: received, userBannedDetails: ban } = snippet;
    const gift = snippet.giftDetails ?? snippet.giftEventDetails?.giftMetadata ?? snippet.giftEventDetails;
    const paidText = snippet.superChatDetails ?? snippet.fanFundingEventDetails;
    const paid = paidText ?? snippet.superStickerDetails;
    return {
      message_id: id,
      type: snippet.type ?? 'unknown',
      published_at: snippet.publishedAt,
      author_channel_id: snippet.authorChannelId || author?.channelId || null,
      author_name: author?.displayName,
      is_owner: author?.isChatOwner,
      is_member: author?.isChatSponsor,
      is_moderator: author?.isChatModerator,
      is_verified: author?.isVerified,
      text:
        snippet.textMessageDetails?.messageText ??
        paidText?.userComment ??
        milestone?.userComment ??
        snippet.displayMessage,
      amount_micros: paid?.amountMicros,
      currency: paid?.currency,
      amount_display: paid?.amountDisplayString,
      tier: paid?.tier,
      sticker_id: snippet.superStickerDetails?.superStickerMetadata?.stickerId,
      sticker_alt_text: snippet.superStickerDetails?.superStickerMetadata?.altText,
      member_level_name:
        (snippet.newSponsorDetails ?? milestone ?? received)?.memberLevelName ?? gifting?.giftMembershipsLevelName,
      member_months: milestone?.memberMonth,
      is_upgrade: snippet.newSponsorDetails?.isUpgrade,
      gifted_memberships: gifting?.giftMembershipsCount,
      gifter_channel_id: received?.gifterChannelId,
      gifting_message_id: received?.associatedMembershipGiftingMessageId,
      gift_name: gift?.giftName,
      gift_jewels: gift?.jewelsAmount,
      gift_combo_count: gift?.comboCount,
      gift_duration_seconds: gift?.giftDuration,
      banned_channel_id: ban?.bannedUserDetails?.channelId,
      banned_name: ban?.bannedUserDetails?.displayName,
      ban_type: ban?.banType?.toLowerCase(),
      ban_duration_seconds: ban?.banDurationSeconds,
      poll_question: poll?.metadata?.questionText,
      poll_status: (poll?.status ?? poll?.metadata?.status)?.toLowerCase(),
      poll_options: poll?.metadata?.options?.map((option) => option.optionText ?? ''),
      poll_tallies: poll?.metadata?.options?.map((option) => option.tally ?? null),
      other_details: unknownDetails(snippet),
    };
  });
export type LiveChatMessageRow = z.output<typeof liveChatMessageSchema>;

export const chatPageSchema = z
  .object({
    items: z.array(z.unknown()).nullish(),
    activePollItem: z.unknown().optional(),
    nextPageToken: z.string().nullish(),
    pollingIntervalMillis: z.number().nonnegative().nullish(),
    offlineAt: z.string().nullish(),
  })
  .transform((page) => ({
    items: [...(page.items ?? []), ...(page.activePollItem ? [page.activePollItem] : [])],
    nextToken: page.nextPageToken || undefined,
    pollingIntervalMillis: page.pollingIntervalMillis ?? undefined,
    isOffline: Boolean(page.offlineAt),
  }));
export type ChatPage = z.output<typeof chatPageSchema>;
