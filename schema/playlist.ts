import * as z from 'zod';
import {
  description,
  id,
  integer,
  label,
  optionalId,
  optionalText,
  optionalTime,
  part,
  titleColumns,
  titled,
} from './fields.ts';

export const playlistSchema = z
  .object({
    id,
    snippet: description(titled),
    status: part({ privacyStatus: label, podcastStatus: label }),
    contentDetails: part({ itemCount: integer }),
  })
  .transform(({ id, snippet, status, contentDetails }) => ({
    playlist_id: id,
    ...titleColumns(snippet),
    privacy_status: status?.privacyStatus,
    podcast_status: status?.podcastStatus,
    item_count: contentDetails?.itemCount,
  }));

const contentDetails = z.object({ videoId: optionalId, videoPublishedAt: optionalTime });

export const playlistItemSchema = z
  .object({
    id,
    snippet: description({
      title: optionalText,
      position: integer,
      publishedAt: optionalTime,
      videoOwnerChannelId: optionalId,
      resourceId: part({ videoId: optionalId }),
    }),
    contentDetails: contentDetails.nullish(),
    status: part({ privacyStatus: label }),
  })
  .transform(({ id, snippet, contentDetails, status }) => ({
    playlist_item_id: id,
    video_id: contentDetails?.videoId ?? snippet.resourceId?.videoId,
    position: snippet.position,
    title: snippet.title,
    added_at: snippet.publishedAt,
    video_published_at: contentDetails?.videoPublishedAt,
    video_owner_channel_id: snippet.videoOwnerChannelId,
    privacy_status: status?.privacyStatus,
  }));

/** An item of the uploads playlist, which only points at a video. The video is judged by its own schema. */
export const uploadSchema = z
  .object({ contentDetails: z.object({ videoId: id, videoPublishedAt: optionalTime.catch(null) }) })
  .transform(({ contentDetails }) => ({
    videoId: contentDetails.videoId,
    publishedAt: contentDetails.videoPublishedAt,
  }));

/** A playlist that is looked up by its id, to learn whose it is and whether it has grown. */
export const playlistLengthSchema = z
  .object({
    id,
    snippet: part({ title: optionalText, channelId: optionalId }),
    contentDetails: part({ itemCount: integer }),
  })
  .transform(({ id, snippet, contentDetails }) => ({
    playlist_id: id,
    title: snippet?.title ?? null,
    channel_id: snippet?.channelId ?? null,
    item_count: contentDetails?.itemCount ?? null,
  }));
