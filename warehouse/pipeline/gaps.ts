import { sha256 } from '../../common/hash.ts';
import { cleanText } from '../../schema/fields.ts';
import type { Rejection } from '../../schema/page.ts';
import type { Db } from '../database.ts';
import { anyOf, excluded, insertRows, selectFor, updateFor, valuesOf } from '../queries.ts';
import { storableJson } from '../youtube/upsert.ts';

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

export async function fillGaps(db: Db, channelId: string, subjects: string[], now: Date): Promise<void> {
  if (subjects.length === 0) return;
  const open = updateFor(db, 'pipeline.gaps', channelId).where('filled_at', 'is', null);
  await open.set({ filled_at: now }).where('subject', '=', anyOf(subjects)).execute();
}

export const openGaps = (db: Db, channelId: string) =>
  selectFor(db, 'pipeline.gaps', channelId).where('filled_at', 'is', null);

export const openGapSubjects = (db: Db, channelId: string) => valuesOf(openGaps(db, channelId).select('subject'));

/** An item that is rejected at every sync stays one row. */
export async function recordRejections(
  db: Db,
  channelId: string,
  resource: string,
  rejections: Rejection[],
  now: Date,
): Promise<void> {
  if (rejections.length === 0) return;
  const rows = rejections.map(({ id, item, reason }) => {
    const item_id = cleanText(id?.slice(0, 500) || sha256(storableJson(item)));
    return [item_id, { channel_id: channelId, resource, item_id, reason, item, rejected_at: now }] as const;
  });
  await insertRows(db, 'pipeline.rejected_items', [...new Map(rows).values()], storableJson)
    .onConflict((conflict) =>
      conflict.columns(['channel_id', 'resource', 'item_id']).doUpdateSet(excluded('reason', 'item', 'rejected_at')),
    )
    .execute();
}
