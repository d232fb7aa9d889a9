import { sql } from 'kysely';
import type { Resource } from '../../resources/index.ts';
import type { Db } from '../database.ts';
import { type Row, rowCount, selectFor, updateFor } from '../queries.ts';
import { EMPTY_ANSWER } from './gaps.ts';
import type { Lease } from './lease.ts';
import { TIER } from './ledger.ts';
import type { SyncRequest } from './tables.ts';

export type ResourceState = Partial<Row<'pipeline.resources'>>;

export interface ResourceFailure {
  resource: Resource;
  error: string;
  /** Google's reason, or the type of the failure. */
  reason: string;
}

export const readResources = (db: Db, channelId: string) =>
  selectFor(db, 'pipeline.resources', channelId).selectAll().execute();

export const readResource = async (db: Db, channelId: string, resource: Resource): Promise<ResourceState> =>
  (await selectFor(db, 'pipeline.resources', channelId, { resource }).selectAll().executeTakeFirst()) ?? {};

export async function noteResource(db: Db, channelId: string, resources: Resource | Resource[], note: ResourceState) {
  const rows = [resources].flat().map((resource) => ({ ...note, channel_id: channelId, resource }));
  if (rows.length === 0) return;
  await db
    .insertInto('pipeline.resources')
    .values(rows)
    .onConflict((conflict) => conflict.columns(['channel_id', 'resource']).doUpdateSet(note))
    .execute();
}

export const NO_FAILURE = { error: null, error_reason: null, failing_since: null };

/** Notes that a resource has failed. With `keepsError`, a fuller message that is stored stays. */
export function noteFailure(db: Db, channel_id: string, failure: ResourceFailure, now: Date, keepsError = false) {
  const { resource, error, reason: error_reason } = failure;
  const stored = (column: string) => sql.ref(`pipeline.resources.${column}`);
  return db
    .insertInto('pipeline.resources')
    .values({ channel_id, resource, error, error_reason, failing_since: now })
    .onConflict((conflict) =>
      conflict
        .columns(['channel_id', 'resource'])
        .doUpdateSet({ error, error_reason, failing_since: sql`coalesce(${stored('failing_since')}, ${now})` })
        .where(sql<boolean>`${!keepsError} or ${stored('error')} is null`),
    )
    .execute();
}

/** Ends the failure of a resource that is being read again but has more to do, unless one of its cursors is still failing. */
export function noteRecovery(db: Db, { channel_id, resource }: Lease) {
  const failing = selectFor(db, 'pipeline.cursors', channel_id, { resource }).where('failures', '>', 0);
  const state = updateFor(db, 'pipeline.resources', channel_id, { resource }).where('error', 'is not', null);
  return state
    .set(NO_FAILURE)
    .where((eb) => eb.not(eb.exists(failing)))
    .execute();
}

/** A notice stays while its resource has cursors for spare quota, since it may tell of a repeat that is still unpaid. */
export function clearNotices(db: Db, channelId: string, resource: Resource[]) {
  const unpaid = selectFor(db, 'pipeline.cursors', channelId, { tier: TIER.sweep }).select('resource');
  const noted = updateFor(db, 'pipeline.resources', channelId, { resource }).where('notice', 'is not', null);
  return noted.set({ notice: null }).where('resource', 'not in', unpaid).execute();
}

/** The requests that wait for a resource which has only the sweep's cursors left. */
export async function requestsDoneWaiting(db: Db, channelId: string): Promise<SyncRequest[]> {
  const busy = selectFor(db, 'pipeline.cursors', channelId).select('resource').where('tier', '<', TIER.sweep);
  const states = selectFor(db, 'pipeline.resources', channelId).selectAll().where('waiting', 'is not', null);
  const ready = await states.where('resource', 'not in', busy).execute();
  return ready.flatMap(({ resource, waiting }) => waiting?.map((request) => ({ ...request, only: [resource] })) ?? []);
}

/**
 * Counts the cursors that a time box leaves. If the loader has finished, `finished` is the start of the sync that it served.
 * The resource is then current as of that time, unless cursors are left, it was skipped, it has been asked for again, or an empty
 * answer is in question.
 */
export async function settleResource(db: Db, { channel_id, resource }: Lease, finished: Date | null) {
  const cursors = selectFor(db, 'pipeline.cursors', channel_id, { resource });
  const needed = cursors.where('tier', '<', TIER.sweep);
  const inQuestion = selectFor(db, 'pipeline.gaps', channel_id, { resource, reason: EMPTY_ANSWER, filled_at: null });
  const isCurrent = sql`(skip_reason is null and not exists ${inQuestion})`;
  const served = { resource, started_at: finished ? [finished] : [], waiting: null };
  const finishing = updateFor(db, 'pipeline.resources', channel_id, served)
    .set({ is_due: false, asked_again_at: null, ...NO_FAILURE })
    .set('synced_at', sql`case when ${isCurrent} then started_at else synced_at end`)
    .set('skipped_at', sql`case when not ${isCurrent} then started_at end`)
    .where((eb) => eb.not(eb.exists(needed)));
  const counts = await db
    .with('finished', () => finishing)
    .selectFrom(needed.select(rowCount).as('needed'))
    .select(['count', cursors.select(rowCount).as('all')])
    .executeTakeFirstOrThrow();
  return { left: counts.count, toSweep: (counts.all ?? 0) - counts.count };
}
