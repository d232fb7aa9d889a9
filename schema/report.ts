import * as z from 'zod';
import { id, time } from './fields.ts';

/** The Reporting API's report types, without their versions. Each loads into the `analytics` table of its name. */
export const REPORT_TYPES = {
  channel_basic: { byDefault: true, about: 'Views, watch time, likes and subscribers by video and country' },
  channel_traffic_source: { byDefault: true, about: 'Views by how viewers found the video' },
  channel_device_os: { byDefault: true, about: 'Views by device and operating system' },
  channel_demographics: { byDefault: true, about: 'Share of views by age group and gender' },
  channel_reach_basic: { byDefault: true, about: 'Thumbnail impressions and click-through' },
  channel_reach_combined: { byDefault: false, about: 'Impressions by traffic source and device' },
  channel_combined: { byDefault: false, about: 'Views by location, traffic source and device together' },
  channel_playback_location: { byDefault: false, about: 'Views by the kind of page or app that played the video' },
  channel_province: { byDefault: false, about: 'Views by US state' },
  channel_subtitles: { byDefault: false, about: 'Views by subtitle language' },
  channel_sharing_service: { byDefault: false, about: 'Shares by service' },
  channel_cards: { byDefault: false, about: 'Card impressions and clicks' },
  channel_end_screens: { byDefault: false, about: 'End screen impressions and clicks' },
  channel_annotations: { byDefault: false, about: 'Annotation impressions and clicks' },
  playlist_basic: { byDefault: false, about: 'Playlist views, starts and saves' },
  playlist_combined: { byDefault: false, about: 'Playlist views by location, traffic source and device together' },
  playlist_traffic_source: { byDefault: false, about: 'Playlist views by traffic source' },
  playlist_playback_location: { byDefault: false, about: 'Playlist views by the kind of page or app' },
  playlist_device_os: { byDefault: false, about: 'Playlist views by device and operating system' },
  playlist_province: { byDefault: false, about: 'Playlist views by US state' },
} as const;
export type ReportType = keyof typeof REPORT_TYPES;

export const isReportType = (name: string): name is ReportType => Object.hasOwn(REPORT_TYPES, name);
export const ALL_REPORT_TYPES = Object.keys(REPORT_TYPES).filter(isReportType);
export const DEFAULT_REPORT_TYPES = ALL_REPORT_TYPES.filter((type) => REPORT_TYPES[type].byDefault);

/** `channel_basic_a3` is version 3 of `channel_basic`. */
export function splitReportTypeId(reportTypeId: string): { type: string; version: number } {
  const [, type = reportTypeId, letter = 'a', number = '0'] = reportTypeId.match(/^(.+)_([a-z])(\d+)$/) ?? [];
  return { type, version: (letter.charCodeAt(0) - 97) * 1000 + Number(number) };
}

const DIMENSION =
  /(_id|_code|_type|_detail|_status|_language|_service)$|^(age_group|gender|operating_system|live_or_on_demand)$/;
const COUNT =
  /(^|_)(views|comments|likes|dislikes|shares|clicks|impressions|closes|starts)$|^(subscribers|videos|playlist_saves)_/;

/** The SQL type that a column's name implies. Codes are text even where they look like numbers. */
export function typeOfReportColumn(name: string): 'text' | 'bigint' | undefined {
  if (DIMENSION.test(name)) return 'text';
  return COUNT.test(name) ? 'bigint' : undefined;
}

export const jobSchema = z.object({ id, reportTypeId: id, createTime: time.nullish(), expireTime: time.nullish() });
export type Job = z.output<typeof jobSchema>;
export const reportSchema = z.object({ id, startTime: time, createTime: time, downloadUrl: z.string() });
export const reportTypeSchema = z.object({
  id,
  deprecateTime: z.string().nullish(),
  systemManaged: z.boolean().nullish(),
});
