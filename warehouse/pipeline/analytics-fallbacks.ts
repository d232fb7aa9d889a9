import type { Column } from '../../schema/analytics.ts';
import type { Report } from '../../youtube/analytics-reports.ts';
import type { Db } from '../database.ts';
import { deleteFor, insertRows, selectFor } from '../queries.ts';

const FALLBACKS = 'pipeline.analytics_fallbacks';

/** What Google has refused of each of the channel's reports. */
export const fallbacksOf = (db: Db, channelId: string) =>
  selectFor(db, FALLBACKS, channelId).selectAll().orderBy('report').execute();

export const refusedOf = async (db: Db, channelId: string, report: Report): Promise<Column[]> =>
  (await fallbacksOf(db, channelId)).find((each) => each.report === report)?.refused ?? [];

export const noteFallback = (db: Db, channel_id: string, report: Report, refused: Column[], refused_at: Date) =>
  insertRows(
    db,
    FALLBACKS,
    [{ channel_id, report, refused, refused_at }],
    ['channel_id', 'report'],
    ['refused', 'refused_at'],
  );

export const forgetFallbacks = (db: Db, channelId: string, report?: Report) =>
  deleteFor(db, FALLBACKS, channelId, report && { report }).execute();
