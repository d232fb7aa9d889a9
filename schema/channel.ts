import * as z from 'zod';
import {
  description,
  flag,
  id,
  label,
  optionalCount,
  optionalId,
  optionalText,
  optionalTime,
  part,
  text,
  thumbnail,
} from './fields.ts';

export const CHANNEL_PARTS = 'snippet,contentDetails,statistics,status,topicDetails,brandingSettings';

export const channelSchema = z
  .object({
    id,
    snippet: description({
      title: optionalText,
      description: optionalText,
      customUrl: optionalText,
      publishedAt: optionalTime,
      thumbnails: thumbnail,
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
