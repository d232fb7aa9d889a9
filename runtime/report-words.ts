import type { ReportType } from '../resources/report-types.ts';

/** Which daily reports a channel does not ask for, and how to turn them on. */
export const reportsOffNotice = (channelId: string, off: ReportType[]): string =>
  off.length === 0
    ? 'Every daily report is on.'
    : `These daily reports are off: ${off.join(', ')}. A report reaches back only 30 days from when it is turned on, and its earlier ` +
      `files are lost for good. To turn them all on, run \`tubewell channels set ${channelId} --reports all\`. They cost no units.`;
