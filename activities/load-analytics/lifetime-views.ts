import type { Figures } from '../../schema/analytics.ts';
import { storedViews } from '../../warehouse/analytics/days.ts';
import type { TableFigures } from '../../warehouse/analytics/figures.ts';
import { DAYS_DIFFER, forgetReads, noteReads } from '../../warehouse/pipeline/analytics-reads.ts';
import type { PageResult, Reading } from '../paging/reader.ts';

/** A video whose days do not add up to its lifetime views is read again, from the channel's first day. Its date may have moved. */
export async function afterLifetimeViews(
  { query, rows, rejected }: TableFigures,
  { db, channelId }: Reading,
): Promise<PageResult<never>> {
  const { report, videoIds = [], until } = query;
  const stored = await storedViews(db, channelId, videoIds, until);
  const differs = ({ video_id, views }: Figures) => typeof views === 'number' && views !== (stored.get(video_id) ?? 0);
  const differing = [...new Set(rows.filter(differs).map(({ video_id }) => String(video_id)))];
  const how =
    rows.length > 0
      ? ({ outcome: 'read', read_until: until } as const)
      : ({ outcome: 'empty', read_until: null } as const);
  return {
    rejected,
    async write(trx, read_at) {
      await noteReads(trx, channelId, [report], videoIds, { ...how, reason: null, read_at });
      if (differing.length === 0) return;
      await noteReads(trx, channelId, [report], differing, { ...how, reason: DAYS_DIFFER, read_at });
      await forgetReads(trx, channelId, ['video_days', 'video_revenue'], differing);
    },
  };
}
