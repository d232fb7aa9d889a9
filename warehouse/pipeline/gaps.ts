import { sha256 } from '../../common/hash.ts';
import { distinctBy } from '../../common/lists.ts';
import { cleanText } from '../../schema/fields.ts';
import type { Rejection } from '../../schema/page.ts';
import type { Db } from '../database.ts';
import { insertRows, selectFor, storableJson, updateFor, valuesOf } from '../queries.ts';

export interface Gap {
  resource: string;
  /** What it concerns. A cursor's key, if finishing that cursor later would fill it. */
  subject: string;
  reason: string;
  detail: string;
  missedFrom?: Date | undefined;
  missedUntil?: Date | undefined;
}

export async function recordGap(db: Db, channelId: string, gap: Gap, now: Date): Promise<void> {
  const { missedFrom = null, missedUntil = null, ...what } = gap;
  await db
    .insertInto('pipeline.gaps')
    .values({ ...what, channel_id: channelId, missed_from: missedFrom, missed_until: missedUntil, noticed_at: now })
    .onConflict((conflict) =>
      conflict
        .columns(['channel_id', 'subject', 'reason'])
        .where('filled_at', 'is', null)
        .doUpdateSet({ detail: gap.detail }),
    )
    .execute();
}

export async function fillGaps(db: Db, channelId: string, subject: string[], filled_at: Date): Promise<void> {
  if (subject.length > 0)
    await updateFor(db, 'pipeline.gaps', channelId, { subject, filled_at: null }).set({ filled_at }).execute();
}

export const openGaps = (db: Db, channelId: string) => selectFor(db, 'pipeline.gaps', channelId, { filled_at: null });

export const openGapSubjects = (db: Db, channelId: string) => valuesOf(openGaps(db, channelId).select('subject'));

/** An item that is rejected at every sync stays one row. */
export async function recordRejections(db: Db, channel_id: string, resource: string, items: Rejection[], now: Date) {
  if (items.length === 0) return;
  const rows = items.map(({ id, item, reason }) => {
    const item_id = cleanText(id?.slice(0, 500) || sha256(storableJson(item)));
    return { channel_id, resource, item_id, reason, item, rejected_at: now };
  });
  const distinct = distinctBy(rows, (row) => row.item_id);
  const key = ['channel_id', 'resource', 'item_id'] as const;
  await insertRows(db, 'pipeline.rejected_items', distinct, [...key], ['reason', 'item', 'rejected_at']);
}
