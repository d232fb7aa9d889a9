import * as z from 'zod';
import {
  description,
  flag,
  id,
  label,
  optionalCount,
  optionalId,
  optionalText,
  part,
  text,
  titleColumns,
  titled,
} from './fields.ts';

export const CHANNEL_PARTS = 'snippet,contentDetails,statistics,status,topicDetails,brandingSettings';

export const channelSchema = z
  .object({
    id,
    snippet: description({
      ...titled,
      customUrl: optionalText,
      country: optionalText,
      defaultLanguage: optionalText,
    }),
    contentDetails: part({ relatedPlaylists: part({ uploads: optionalId }) }),
    statistics: part({
      viewCount: optionalCount,
      subscriberCount: optionalCount,
      hiddenSubscriberCount: flag,
      videoCount: optionalCount,
    }),
    status: part({ privacyStatus: label, madeForKids: flag }),
    topicDetails: part({ topicCategories: z.array(text).nullish() }),
    brandingSettings: part({
      channel: part({ keywords: optionalText, unsubscribedTrailer: optionalText }),
      image: part({ bannerExternalUrl: optionalText }),
    }),
  })
  .transform(({ id, snippet, contentDetails, statistics, status, topicDetails, brandingSettings }) => ({
    channel_id: id,
    ...titleColumns(snippet),
    handle: snippet.customUrl,
    country: snippet.country,
    default_language: snippet.defaultLanguage,
    banner_url: brandingSettings?.image?.bannerExternalUrl,
    keywords: brandingSettings?.channel?.keywords,
    trailer_video_id: brandingSettings?.channel?.unsubscribedTrailer,
    topics: topicDetails?.topicCategories ?? [],
    privacy_status: status?.privacyStatus,
    made_for_kids: status?.madeForKids,
    uploads_playlist_id: contentDetails?.relatedPlaylists?.uploads || null,
    // A hidden count arrives as "0".
    subscriber_count: statistics?.hiddenSubscriberCount ? null : statistics?.subscriberCount,
    view_count: statistics?.viewCount,
    video_count: statistics?.videoCount,
  }));
export type ChannelRow = z.output<typeof channelSchema>;
