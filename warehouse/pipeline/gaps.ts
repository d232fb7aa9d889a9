import { sql } from 'kysely';
import { sha256 } from '../../common/hash.ts';
import { cleanText } from '../../schema/fields.ts';
import type { Rejection } from '../../schema/page.ts';
import type { Db } from '../database.ts';
import { recordset, storableJson } from '../youtube/upsert.ts';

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
  await sql`
    update pipeline.gaps set filled_at = ${now}
    where channel_id = ${channelId} and subject = any (${subjects}::text[]) and filled_at is null
  `.execute(db);
}

export async function openGapSubjects(db: Db, channelId: string): Promise<Set<string>> {
  const gaps = await db
    .selectFrom('pipeline.gaps')
    .select('subject')
    .where('channel_id', '=', channelId)
    .where('filled_at', 'is', null)
    .execute();
  return new Set(gaps.map(({ subject }) => subject));
}

/** An item that is rejected at every sync stays one row. */
export async function recordRejections(
  db: Db,
  channelId: string,
  resource: string,
  rejections: Rejection[],
  now: Date,
): Promise<void> {
  if (rejections.length === 0) return;
  const rows = rejections.map(({ id, item, reason }) => ({
    item_id: cleanText(id?.slice(0, 500) || sha256(storableJson(item))),
    item,
    reason,
  }));
  await sql`
    insert into pipeline.rejected_items (channel_id, resource, item_id, reason, item, rejected_at)
    select distinct on (item_id) ${channelId}, ${resource}, item_id, reason, item, ${now}::timestamptz
    from ${recordset('pipeline.rejected_items', storableJson(rows))}
    on conflict (channel_id, resource, item_id) do update
    set reason = excluded.reason, item = excluded.item, rejected_at = excluded.rejected_at
  `.execute(db);
}
