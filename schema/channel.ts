import { z } from 'zod';
import { flag, id, label, optionalCount, optionalId, optionalText, optionalTime, text, thumbnail } from './fields.ts';

export const CHANNEL_PARTS = 'snippet,contentDetails,statistics,status,topicDetails,brandingSettings';

export const channelSchema = z
  .object({
    id,
    snippet: z.object({
      title: text,
      description: optionalText,
      customUrl: optionalText,
      publishedAt: optionalTime,
      thumbnails: thumbnail,
      country: optionalText,
      defaultLanguage: optionalText,
    }),
    contentDetails: z.object({ relatedPlaylists: z.object({ uploads: optionalId }).nullish() }).nullish(),
    statistics: z
      .object({
        viewCount: optionalCount,
        subscriberCount: optionalCount,
        hiddenSubscriberCount: flag,
        videoCount: optionalCount,
      })
      .nullish(),
    status: z.object({ privacyStatus: label, madeForKids: flag }).nullish(),
    topicDetails: z.object({ topicCategories: z.array(text).nullish() }).nullish(),
    brandingSettings: z
      .object({
        channel: z.object({ keywords: optionalText, unsubscribedTrailer: optionalText }).nullish(),
        image: z.object({ bannerExternalUrl: optionalText }).nullish(),
      })
      .nullish(),
  })
  .transform(({ id, snippet, contentDetails, statistics, status, topicDetails, brandingSettings }) => ({
    channel_id: id,
    title: snippet.title,
    handle: snippet.customUrl,
    description: snippet.description,
    published_at: snippet.publishedAt,
    country: snippet.country,
    default_language: snippet.defaultLanguage,
    thumbnail_url: snippet.thumbnails,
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
