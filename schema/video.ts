import * as z from 'zod';
import {
  duration,
  flag,
  id,
  label,
  optionalCount,
  optionalId,
  optionalText,
  optionalTime,
  part,
  text,
  time,
  titleColumns,
  titled,
} from './fields.ts';

/** Every part that a key may read. One owner-only part would fail the whole call. The player has a shape only if given a height. */
export const WHOLE_VIDEO = {
  part: 'snippet,contentDetails,statistics,status,topicDetails,recordingDetails,liveStreamingDetails,paidProductPlacementDetails,player',
  maxHeight: 8192,
};

const pixels = z.coerce.number().positive();
/** A shape that is missing or odd is unknown, and no reason to reject the video. */
const aspectRatio = z
  .object({ embedWidth: pixels, embedHeight: pixels })
  .transform(({ embedWidth, embedHeight }) => Math.round((1000 * embedWidth) / embedHeight) / 1000)
  .nullish()
  .catch(null);

const texts = z.array(text).nullish();
const statistics = part({ viewCount: optionalCount, likeCount: optionalCount, commentCount: optionalCount });

const countsOf = (counts: z.output<typeof statistics>) => ({
  view_count: counts?.viewCount,
  like_count: counts?.likeCount,
  comment_count: counts?.commentCount,
});

export const videoSchema = z
  .object({
    id,
    snippet: z.object({
      channelId: optionalId,
      ...titled,
      publishedAt: time,
      tags: texts,
      categoryId: label,
      liveBroadcastContent: label,
      defaultLanguage: optionalText,
      defaultAudioLanguage: optionalText,
    }),
    contentDetails: part({
      duration: duration.nullish(),
      dimension: label,
      definition: label,
      caption: label,
      licensedContent: flag,
      projection: label,
      regionRestriction: part({ allowed: texts, blocked: texts }),
      contentRating: part({ ytRating: label }),
    }),
    status: part({
      uploadStatus: label,
      rejectionReason: label,
      privacyStatus: label,
      license: label,
      embeddable: flag,
      madeForKids: flag,
      containsSyntheticMedia: flag,
    }),
    statistics,
    topicDetails: part({ topicCategories: texts }),
    recordingDetails: part({
      recordingDate: z.union([time, z.iso.date()]).nullish(),
      locationDescription: optionalText,
    }),
    liveStreamingDetails: part({
      scheduledStartTime: optionalTime,
      actualStartTime: optionalTime,
      actualEndTime: optionalTime,
      activeLiveChatId: optionalId,
      concurrentViewers: optionalCount,
    }),
    paidProductPlacementDetails: part({ hasPaidProductPlacement: flag }),
    player: aspectRatio,
  })
  .transform(({ id, snippet, contentDetails: content, status, liveStreamingDetails: live, ...rest }) => ({
    video_id: id,
    channel_id: snippet.channelId,
    ...titleColumns(snippet),
    published_at: snippet.publishedAt,
    // Live and upcoming broadcasts say P0D: the length is unknown, not zero.
    duration_seconds: content?.duration ? Math.round(content.duration) : null,
    ...countsOf(rest.statistics),
    tags: snippet.tags ?? [],
    topics: rest.topicDetails?.topicCategories ?? [],
    category_id: snippet.categoryId,
    default_language: snippet.defaultLanguage,
    audio_language: snippet.defaultAudioLanguage,
    definition: content?.definition,
    dimension: content?.dimension,
    projection: content?.projection,
    has_captions: content?.caption ? content.caption === 'true' : null,
    is_licensed_content: content?.licensedContent,
    is_age_restricted: content ? content.contentRating?.ytRating === 'ytAgeRestricted' : null,
    allowed_regions: content?.regionRestriction?.allowed,
    blocked_regions: content?.regionRestriction?.blocked,
    privacy_status: status?.privacyStatus,
    upload_status: status?.uploadStatus,
    rejection_reason: status?.rejectionReason,
    license: status?.license,
    is_embeddable: status?.embeddable,
    made_for_kids: status?.madeForKids,
    has_synthetic_media: status?.containsSyntheticMedia,
    has_paid_placement: rest.paidProductPlacementDetails?.hasPaidProductPlacement,
    recorded_on: rest.recordingDetails?.recordingDate?.slice(0, 10),
    recording_location: rest.recordingDetails?.locationDescription,
    live_status: snippet.liveBroadcastContent,
    scheduled_start_at: live?.scheduledStartTime,
    live_started_at: live?.actualStartTime,
    live_ended_at: live?.actualEndTime,
    live_chat_id: live?.activeLiveChatId,
    concurrent_viewers: live?.concurrentViewers,
    aspect_ratio: rest.player,
  }));
export type VideoRow = z.output<typeof videoSchema>;

/** An item of `videos:batchGetStats`. */
export const videoCountsSchema = z
  .object({ id, statistics })
  .transform((item) => ({ video_id: item.id, ...countsOf(item.statistics) }));
export type VideoCounts = z.output<typeof videoCountsSchema>;
