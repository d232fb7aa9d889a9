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

/** The types that a channel does not ask for. Its own choice is null while it has the defaults. */
export const reportTypesOff = (chosen: ReportType[] | null | undefined): ReportType[] =>
  ALL_REPORT_TYPES.filter((type) => !(chosen ?? DEFAULT_REPORT_TYPES).includes(type));
