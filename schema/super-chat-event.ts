import * as z from 'zod';
import { count, flag, id, integer, optionalText, part, profile, text, time } from './fields.ts';

export const superChatEventSchema = z
  .object({
    id,
    snippet: z.object({
      supporterDetails: profile,
      commentText: optionalText,
      createdAt: time,
      amountMicros: count,
      currency: text,
      displayString: optionalText,
      messageType: integer,
      isSuperStickerEvent: flag,
      superStickerMetadata: part({ stickerId: optionalText, altText: optionalText }),
    }),
  })
  .transform(({ id, snippet }) => ({
    event_id: id,
    supporter_channel_id: snippet.supporterDetails?.channelId || null,
    supporter_name: snippet.supporterDetails?.displayName,
    amount_micros: snippet.amountMicros,
    currency: snippet.currency,
    amount_display: snippet.displayString,
    tier: snippet.messageType,
    text: snippet.commentText,
    is_sticker: snippet.isSuperStickerEvent ?? false,
    sticker_id: snippet.superStickerMetadata?.stickerId,
    sticker_alt_text: snippet.superStickerMetadata?.altText,
    created_at: snippet.createdAt,
  }));
