import * as z from 'zod';
import {
  description,
  flag,
  id,
  integer,
  label,
  optionalCount,
  optionalId,
  optionalText,
  optionalTime,
  part,
  titleColumns,
  titled,
} from './fields.ts';

/** A broadcast with no scheduled start has the Unix epoch there. */
const scheduledTime = optionalTime.transform((time) => (time && Date.parse(time) !== 0 ? time : null)).optional();

export const liveBroadcastSchema = z
  .object({
    id,
    snippet: description({
      ...titled,
      liveChatId: optionalId,
      scheduledStartTime: scheduledTime,
      scheduledEndTime: scheduledTime,
      actualStartTime: optionalTime,
      actualEndTime: optionalTime,
    }),
    status: part({ lifeCycleStatus: label, privacyStatus: label, recordingStatus: label, madeForKids: flag }),
    contentDetails: part({
      boundStreamId: optionalId,
      enableDvr: flag,
      enableEmbed: flag,
      enableAutoStart: flag,
      enableAutoStop: flag,
      recordFromStart: flag,
      closedCaptionsType: label,
      latencyPreference: label,
      projection: label,
    }),
    monetizationDetails: part({
      adsMonetizationStatus: label,
      cuepointSchedule: part({
        enabled: flag,
        scheduleStrategy: label,
        repeatIntervalSecs: integer,
        pauseAdsUntil: optionalText,
      }),
    }),
    statistics: part({ totalChatCount: optionalCount }),
  })
  .transform(({ id, snippet, status, contentDetails: content, monetizationDetails: money, statistics }) => ({
    broadcast_id: id,
    ...titleColumns(snippet),
    live_chat_id: snippet.liveChatId,
    scheduled_start_at: snippet.scheduledStartTime,
    scheduled_end_at: snippet.scheduledEndTime,
    started_at: snippet.actualStartTime,
    ended_at: snippet.actualEndTime,
    life_cycle_status: status?.lifeCycleStatus,
    privacy_status: status?.privacyStatus,
    recording_status: status?.recordingStatus,
    made_for_kids: status?.madeForKids,
    stream_id: content?.boundStreamId,
    has_dvr: content?.enableDvr,
    is_embeddable: content?.enableEmbed,
    starts_automatically: content?.enableAutoStart,
    stops_automatically: content?.enableAutoStop,
    records_from_start: content?.recordFromStart,
    captions_type: content?.closedCaptionsType,
    latency_preference: content?.latencyPreference,
    projection: content?.projection,
    ads_status: money?.adsMonetizationStatus,
    has_scheduled_ads: money?.cuepointSchedule?.enabled,
    ads_strategy: money?.cuepointSchedule?.scheduleStrategy,
    ads_interval_seconds: money?.cuepointSchedule?.repeatIntervalSecs,
    ads_paused_until: money?.cuepointSchedule?.pauseAdsUntil,
    total_chat_count: statistics?.totalChatCount,
  }));
