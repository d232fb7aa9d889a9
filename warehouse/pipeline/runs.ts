import { sql } from 'kysely';
import { distinctBy } from '../../common/lists.ts';
import type { Db } from '../database.ts';
import { anyOf, deleteFor, firstValue, hasRows, type Row, selectFor, updateFor, valuesOf } from '../queries.ts';
import type { SyncRequest } from './tables.ts';

export function addRequests(db: Db, channelIds: string[], request: SyncRequest): Promise<number[]> {
  const rows = selectFor(db, 'pipeline.channels', channelIds).select(['channel_id', sql.val(request).as('request')]);
  const insert = db.insertInto('pipeline.requests').columns(['channel_id', 'request']).expression(rows);
  return valuesOf(insert.returning('request_id'));
}

/** Takes the channel's requests, each different one once. */
export const takeRequests = async (trx: Db, channelId: string): Promise<SyncRequest[]> =>
  distinctBy(await valuesOf(deleteFor(trx, 'pipeline.requests', channelId).returning('request')), JSON.stringify);

export const hasRequests = (db: Db, channelId: string) => hasRows(selectFor(db, 'pipeline.requests', channelId));

export const requestingChannels = (db: Db) => valuesOf(db.selectFrom('pipeline.requests').select('channel_id'));

/** Takes the channels whose request has gone unheard: whoever made it may have died before waking the workflow. */
export async function claimUnheardRequests(db: Db): Promise<string[]> {
  const unheard = db.updateTable('pipeline.requests').where('requested_at', '<', sql<Date>`now() - interval '20s'`);
  return [...new Set(await valuesOf(unheard.set({ requested_at: sql`now()` }).returning('channel_id')))];
}

export const openRun = (db: Db, channelId: string) => updateFor(db, 'pipeline.runs', channelId, { finished_at: null });

/** Changes the channel's open run, and returns its id if there is one. */
export const updateRun = (db: Db, channelId: string, values: Partial<Row<'pipeline.runs'>>) =>
  firstValue(openRun(db, channelId).set(values).returning('run_id'));

/** Marks the channel's open run as running, or opens one if there is a request. Returns the run's id. */
export async function resumeRun(trx: Db, channel_id: string, request: SyncRequest | undefined, started_at: Date) {
  const running = { status: 'running' as const, resume_at: null, error: null, needs_setup: false };
  const resumed = await updateRun(trx, channel_id, running);
  if (resumed || !request) return resumed;
  const run = { ...running, channel_id, kind: request.kind, started_at };
  return firstValue(trx.insertInto('pipeline.runs').values(run).returning('run_id'));
}

/** Channels that a workflow should be working on now. After Temporal loses its store, this is how they are found. */
export function runsUnderWay(db: Db, now: Date): Promise<string[]> {
  const open = db.selectFrom('pipeline.runs').select('channel_id').where('finished_at', 'is', null);
  return valuesOf(open.where((eb) => eb('resume_at', 'is', null).or('resume_at', '<=', now)));
}

/** Whether the channel's open run began before that time, and the daily budget is no more than these units. */
export const hasOldRunOnSmallBudget = (db: Db, channelId: string, before: Date, units: number) =>
  hasRows(
    selectFor(db, 'pipeline.runs', channelId, { finished_at: null })
      .where('started_at', '<', before)
      .where(sql<boolean>`(select daily_quota from pipeline.settings) <= ${units}`),
  );

/** Each channel's latest run, and whether one of these requests is still waiting for it. */
export function latestRuns(db: Db, channelIds: string[], requestIds: number[]) {
  const queued = selectFor(db, 'pipeline.requests', channelIds, { request_id: requestIds }).select('channel_id');
  const runs = db.selectFrom('pipeline.runs').selectAll().orderBy('run_id', 'desc');
  const latest = runs.where('channel_id', '=', sql.ref<string>('c.channel_id')).limit(1);
  return registered(db)
    .leftJoinLateral(latest.as('run'), (join) => join.onTrue())
    .selectAll('run')
    .select((eb) => ['c.channel_id', 'y.title', eb('c.channel_id', 'in', queued).$castTo<boolean>().as('is_queued')])
    .where('c.channel_id', '=', anyOf(channelIds))
    .execute();
}

export const runsById = (db: Db, runIds: readonly string[]): Promise<ChannelRun[]> =>
  registered(db)
    .innerJoin('pipeline.runs as run', 'run.channel_id', 'c.channel_id')
    .selectAll('run')
    .select(['y.title', sql<boolean>`false`.as('is_queued')])
    .where('run_id', '=', anyOf(runIds))
    .execute();

/** Registered channels as `c`, in the order in which they came, each with what YouTube says of it as `y`. */
export const registered = (db: Db) =>
  db
    .selectFrom('pipeline.channels as c')
    .innerJoin('youtube.channels as y', 'y.channel_id', 'c.channel_id')
    .orderBy('c.added_at')
    .orderBy('c.channel_id');

export type ChannelRun = Awaited<ReturnType<typeof latestRuns>>[number];
