// A content owner: its jobs, and files that each cover all its channels.

import { sumOf } from '../common/lists.ts';
import { lastOfMonth } from '../common/time.ts';
import type { Channel, Job, Report } from './model.ts';
import { dueDays, linesOf, REPORTS, type ReportShape } from './reports.ts';
import { daysWithin, watchedOn } from './watching.ts';

export interface Network {
  id: string;
  jobs: Job[];
  reports: Report[];
}

const claimed = ({ header, lines }: ReportShape): ReportShape => ({
  header: `claimed_status,uploader_type,${header}`,
  lines: (...given) => lines(...given).map((line) => ['claimed', 'self', ...line]),
});

const ofChannels = (typeId: string) => REPORTS[typeId] as ReportShape;

export const NETWORK_REPORTS: Record<string, ReportShape> = {
  content_owner_basic_a4: claimed(ofChannels('channel_basic_a3')),
  content_owner_traffic_source_a3: claimed(ofChannels('channel_traffic_source_a3')),
  content_owner_device_os_a3: claimed(ofChannels('channel_device_os_a3')),
  content_owner_demographics_a1: claimed(ofChannels('channel_demographics_a1')),
  content_owner_reach_basic_a1: ofChannels('channel_reach_basic_a1'),
  content_owner_playlist_basic_a2: ofChannels('playlist_basic_a2'),
  content_owner_estimated_revenue_a1: claimed({
    header: 'country_code,estimated_partner_revenue',
    lines: ({ mills }) => [['US', mills / 1000]],
  }),
  content_owner_ad_rates_a1: claimed({
    header: 'country_code,ad_type,estimated_youtube_ad_revenue,ad_impressions',
    lines: ({ mills, views }) => [['US', 1, (2 * mills) / 1000, views]],
  }),
};

const UNASKED = [
  'content_owner_payments_summary_a1',
  'content_owner_ad_revenue_raw_a1',
  'content_owner_video_metadata_a4',
];

/** Makes the channels a content owner's. YouTube has made some of its jobs unasked. */
export function createNetwork(id: string, channels: Channel[], now: number): Network {
  for (const channel of channels) channel.contentOwner = id;
  return {
    id,
    reports: [],
    jobs: UNASKED.map((typeId) => ({ id: `job-${typeId}`, typeId, createdAt: now, isSystemManaged: true })),
  };
}

const membersOf = (network: Network, channels: Channel[]) =>
  channels.filter(({ contentOwner }) => contentOwner === network.id);

/** Makes the daily files that are due, as a channel's are. */
export function publishNetworkReports(network: Network, channels: Channel[], now: number): void {
  const members = membersOf(network, channels);
  for (const { id, typeId, day } of dueDays(
    { ...network, jobs: network.jobs.filter((job) => !job.isSystemManaged) },
    now,
  )) {
    const shape = NETWORK_REPORTS[typeId] as ReportShape;
    const csv = function* () {
      yield `date,channel_id,video_id,${shape.header}\n`;
      for (const channel of members) yield* linesOf(channel, shape, day);
    };
    network.reports.push({ id, typeId, day, createdAt: now, csv });
  }
}

/** In thousandths of a dollar: what claims on videos of no known channel earn each month, and what is taken back for an earlier one. */
export const UNATTRIBUTED_MILLS = 7000;
export const ADJUSTMENT_MILLS = -1500;

/** Makes a month's financial files. Its first channel has an adjustment, which is dated in the month before. */
export function publishFinancials(network: Network, channels: Channel[], month: string, now: number): void {
  const members = membersOf(network, channels);
  const earned = members.flatMap((channel) =>
    [...daysWithin(channel, month, lastOfMonth(month))].flatMap((day) =>
      watchedOn(channel.videos, day).map(({ video, activity }) => ({ day, channel, video, mills: activity.mills })),
    ),
  );
  const compact = (day: string) => day.replaceAll('-', '');
  const monthBefore = compact(new Date(Date.parse(month) - 1).toISOString().slice(0, 10));
  const files = {
    content_owner_ad_revenue_raw_a1: [
      'adjustment_type,date,video_id,video_title,channel_id,owned_views,partner_revenue',
      ...earned.map(
        ({ day, channel, video, mills }) =>
          `None,${compact(day)},${video.id},"${video.title.replaceAll('"', '""')}",${channel.id},1.5,${mills / 1000}`,
      ),
      `None,${compact(month)},someone-else,1984,,3,${UNATTRIBUTED_MILLS / 1000}`,
      `Spam Adjustment,${monthBefore},${members[0]?.videos[0]?.id},,${members[0]?.id},0,${ADJUSTMENT_MILLS / 1000}`,
    ],
    content_owner_payments_summary_a1: [
      'revenue_type,adjustment_type,currency_code,partner_revenue_usd,notes',
      `Ads Revenue,None,USD,${(sumOf(earned, ({ mills }) => mills) + UNATTRIBUTED_MILLS) / 1000},`,
      `Ads Revenue,Spam Adjustment,USD,${ADJUSTMENT_MILLS / 1000},"Invalid traffic, last month"`,
    ],
    content_owner_video_metadata_a4: ['video_id,channel_id'],
  };
  for (const [typeId, lines] of Object.entries(files))
    network.reports.push({
      id: `${typeId}-${month}-${now}`,
      typeId,
      day: month,
      createdAt: now,
      csv: () => [`${lines.join('\n')}\n`],
    });
}
