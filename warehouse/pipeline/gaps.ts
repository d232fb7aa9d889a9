import { sql } from 'kysely';
import { sha256 } from '../../common/hash.ts';
import { distinctBy } from '../../common/lists.ts';
import { GAP_WAITS } from '../../common/policies.ts';
import type { Resource } from '../../resources/index.ts';
import { cleanText } from '../../schema/fields.ts';
import type { Rejection } from '../../schema/page.ts';
import type { Db } from '../database.ts';
import { anyOf, insertRows, lasting, rowsOf, selectFor, storableJson, updateFor, valuesOf } from '../queries.ts';
import type { Cursor } from './cursors.ts';

export interface Gap {
  resource: string;
  /** What it concerns. A cursor's key, if finishing that cursor later would fill it. */
  subject: string;
  reason: string;
  detail: string;
  missedFrom?: Date | undefined;
  missedUntil?: Date | undefined;
  /** What a later sync is to begin again. */
  cursor?: Cursor | undefined;
}

export async function recordGap(db: Db, channelId: string, gap: Gap, now: Date): Promise<void> {
  const { missedFrom: missed_from, missedUntil: missed_until, cursor = null, ...what } = gap;
  await db
    .insertInto('pipeline.gaps')
    .values({ ...what, cursor, channel_id: channelId, missed_from, missed_until, noticed_at: now })
    .onConflict((conflict) =>
      conflict
        .columns(['channel_id', 'subject', 'reason'])
        .where('filled_at', 'is', null)
        .doUpdateSet({ detail: gap.detail, cursor }),
    )
    .execute();
}

export async function fillGaps(db: Db, channelId: string, subject: string[], filled_at: Date): Promise<void> {
  if (subject.length > 0)
    await updateFor(db, 'pipeline.gaps', channelId, { subject, filled_at: null }).set({ filled_at }).execute();
}

/**
 * Takes the refused cursors whose wait is over, or with `isForced` all, and sets their next wait. A gap about
 * something that has since been removed is closed, as nothing is left to fetch.
 */
export async function claimRefused(db: Db, channelId: string, resources: Resource[], isForced: boolean, now: Date) {
  const removed = (table: string, key: string) =>
    sql`exists (select from ${sql.id('youtube', table)} where ${sql.id(key)} = split_part(subject, ' ', 2) and removed_at is not null)`;
  const query = sql<{ cursor: Cursor | null }>`
    with open as (
      select gap_id, max(retry_at) over (partition by subject) as due_at,
        ${removed('videos', 'video_id')} or ${removed('playlists', 'playlist_id')} or ${removed('caption_tracks', 'caption_id')} as is_moot
      from pipeline.gaps where channel_id = ${channelId} and filled_at is null and resource = ${anyOf(resources)}
    )
    update pipeline.gaps as g
    set filled_at = case when is_moot then ${now}::timestamptz end,
      retry_at = ${now}::timestamptz + case when resource = 'captions' then ${lasting(GAP_WAITS.captions)} else least(${now}::timestamptz - noticed_at, ${lasting(GAP_WAITS.longest)}) end
    from open
    where g.gap_id = open.gap_id and (is_moot or cursor is not null and (${isForced} or due_at is null or due_at <= ${now}))
    returning case when not is_moot then cursor end as cursor`;
  return (await rowsOf(db, query)).flatMap(({ cursor }) => cursor ?? []);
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
