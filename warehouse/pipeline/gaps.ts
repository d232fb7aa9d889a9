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
  /** YouTube kept failing, and did not refuse. */
  isFailure?: boolean | undefined;
  missedFrom?: Date | undefined;
  missedUntil?: Date | undefined;
  /** What a later sync is to begin again. */
  cursor?: Cursor | undefined;
}

/** The reason of a gap for an empty answer that is not believed yet. */
export const EMPTY_ANSWER = 'emptyAnswer';
/** The subject of the gap for a grant that cannot be used. It is one gap, however many resources it keeps out. */
export const OWNER_GAP = 'owner';
/** Its reason if the token that earlier syncs had is no longer in the environment. */
export const TOKEN_MISSING = 'tokenMissing';

const isPassing = sql<boolean>`(is_failure or reason = ${EMPTY_ANSWER})`;

export async function recordGap(db: Db, channelId: string, gap: Gap, now: Date): Promise<void> {
  const { missedFrom: missed_from, missedUntil: missed_until, cursor = null, isFailure, ...what } = gap;
  const is_failure = isFailure ?? false;
  // The new cause takes the place of one that was expected to pass, and a grant has one cause at a time.
  const earlier = updateFor(db, 'pipeline.gaps', channelId, { subject: gap.subject, filled_at: null });
  const replaced = gap.subject === OWNER_GAP ? earlier : earlier.where(isPassing);
  await replaced.where('reason', '<>', gap.reason).set({ filled_at: now }).execute();
  await db
    .insertInto('pipeline.gaps')
    .values({ ...what, cursor, is_failure, channel_id: channelId, missed_from, missed_until, noticed_at: now })
    .onConflict((conflict) =>
      conflict
        .columns(['channel_id', 'subject', 'reason'])
        .where('filled_at', 'is', null)
        .doUpdateSet({ detail: gap.detail, cursor, is_failure }),
    )
    .execute();
}

export async function fillGaps(db: Db, channelId: string, subject: string[], filled_at: Date): Promise<void> {
  if (subject.length > 0)
    await updateFor(db, 'pipeline.gaps', channelId, { subject, filled_at: null }).set({ filled_at }).execute();
}

/** Fills the gap for a grant, unless its reason is the `spared` one. Earlier releases gave such a gap a longer subject. */
export const fillGrantGaps = (db: Db, channelId: string, filled_at: Date, spared = '') =>
  updateFor(db, 'pipeline.gaps', channelId, { filled_at: null })
    .where((eb) => eb('subject', '=', OWNER_GAP).or('subject', 'like', `${OWNER_GAP} %`))
    .where('reason', '<>', spared)
    .set({ filled_at })
    .execute();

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
        reason = ${EMPTY_ANSWER} or is_failure and resource <> 'captions' and not is_dismissed as is_urgent,
        ${removed('videos', 'video_id')} or ${removed('playlists', 'playlist_id')} or ${removed('caption_tracks', 'caption_id')} as is_moot
      from pipeline.gaps where channel_id = ${channelId} and filled_at is null and resource = ${anyOf(resources)}
    )
    update pipeline.gaps as g
    set filled_at = case when is_moot then ${now}::timestamptz end,
      retry_at = ${now}::timestamptz + case when resource = 'captions' and not is_failure then ${lasting(GAP_WAITS.captions)} else least(${now}::timestamptz - noticed_at, ${lasting(GAP_WAITS.longest)}) end
    from open
    where g.gap_id = open.gap_id and (is_moot or cursor is not null and (${isForced} or is_urgent or due_at is null or due_at <= ${now}))
    returning case when not is_moot then cursor end as cursor`;
  return (await rowsOf(db, query)).flatMap(({ cursor }) => cursor ?? []);
}

export const openGaps = (db: Db, channelId: string) => selectFor(db, 'pipeline.gaps', channelId, { filled_at: null });

/** The gaps that a failure of the Data API has left in the resources that the open run was asked for. */
export function failuresSetAside(db: Db, channelId: string) {
  const run = selectFor(db, 'pipeline.runs', channelId, { finished_at: null }).select('started_at');
  const asked = selectFor(db, 'pipeline.resources', channelId, { is_due: false }).where('started_at', '>=', run);
  return openGaps(db, channelId)
    .select(['resource', 'reason', 'detail'])
    .distinctOn('resource')
    .where('is_failure', '=', true)
    .where('is_dismissed', '=', false)
    .where('resource', 'not in', ['reports', 'analytics'])
    .where('resource', 'in', asked.select('resource'))
    .$narrowType<{ resource: Resource }>()
    .execute();
}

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
