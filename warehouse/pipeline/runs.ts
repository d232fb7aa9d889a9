import type { Selectable } from 'kysely';
import { sql } from 'kysely';
import { DAY, plus } from '../../common/time.ts';
import type { Db } from '../database.ts';
import { anyOf, deleteFor, hasRows, selectFor, updateFor, valuesOf } from '../queries.ts';
import type { PipelineTables, SyncRequest } from './tables.ts';

export type Run = Selectable<PipelineTables['pipeline.runs']>;

const RUNS_KEPT_DAYS = 90;

export function addRequests(db: Db, channelIds: string[], request: SyncRequest): Promise<number[]> {
  const rows = selectFor(db, 'pipeline.channels', channelIds).select(['channel_id', sql.val(request).as('request')]);
  return valuesOf(
    db.insertInto('pipeline.requests').columns(['channel_id', 'request']).expression(rows).returning('request_id'),
  );
}

/** Takes the channel's requests, each different one once. */
export async function takeRequests(trx: Db, channelId: string): Promise<SyncRequest[]> {
  const taken = await valuesOf(deleteFor(trx, 'pipeline.requests', channelId).returning('request'));
  return [...new Map(taken.map((request) => [JSON.stringify(request), request])).values()];
}

export const hasRequests = (db: Db, channelId: string) => hasRows(selectFor(db, 'pipeline.requests', channelId));

/** Takes the channels whose request has gone unheard: whoever made it may have died before waking the workflow. */
export async function claimUnheardRequests(db: Db): Promise<string[]> {
  const claim = db
    .updateTable('pipeline.requests')
    .set({ requested_at: sql`now()` })
    .where('requested_at', '<', sql<Date>`now() - interval '20 seconds'`);
  return [...new Set(await valuesOf(claim.returning('channel_id')))];
}

/** Changes the channel's open run, and returns its id if there is one. */
export async function updateRun(db: Db, channelId: string, values: Partial<Run>): Promise<string | undefined> {
  const open = updateFor(db, 'pipeline.runs', channelId).where('finished_at', 'is', null);
  return (await valuesOf(open.set(values).returning('run_id')))[0];
}

/** Marks the channel's open run as running, or opens one if there is a request. Returns the run's id. */
export async function resumeRun(trx: Db, channel_id: string, request: SyncRequest | undefined, now: Date) {
  const resumed = await updateRun(trx, channel_id, {
    status: 'running',
    resume_at: null,
    error: null,
    needs_setup: false,
  });
  if (resumed || !request) return resumed;
  const run = { channel_id, kind: request.kind, status: 'running' as const, started_at: now };
  return (await valuesOf(trx.insertInto('pipeline.runs').values(run).returning('run_id')))[0];
}

/** Channels that a workflow should be working on now. After Temporal loses its store, this is how they are found. */
export function runsUnderWay(db: Db, now: Date): Promise<string[]> {
  const open = db.selectFrom('pipeline.runs').select('channel_id').where('finished_at', 'is', null);
  return valuesOf(open.where((eb) => eb('resume_at', 'is', null).or('resume_at', '<=', now)));
}

/** Each channel keeps its latest run, however old. */
export async function pruneRuns(db: Db, now: Date): Promise<void> {
  await db
    .deleteFrom('pipeline.runs')
    .where('finished_at', '<', plus(now, -RUNS_KEPT_DAYS * DAY))
    .where(
      'run_id',
      'not in',
      db
        .selectFrom('pipeline.runs')
        .select((eb) => eb.fn.max('run_id').as('latest'))
        .groupBy('channel_id'),
    )
    .execute();
}

/** Each channel's latest run, and whether one of these requests is still waiting for it. */
export function latestRuns(db: Db, channelIds: string[], requestIds: number[]) {
  const queued = db.selectFrom('pipeline.requests').select('channel_id').where('request_id', '=', anyOf(requestIds));
  return db
    .selectFrom('pipeline.channels as c')
    .leftJoin('youtube.channels as y', 'y.channel_id', 'c.channel_id')
    .leftJoinLateral(
      (eb) =>
        eb
          .selectFrom('pipeline.runs')
          .selectAll()
          .whereRef('channel_id', '=', 'c.channel_id')
          .orderBy('run_id', 'desc')
          .limit(1)
          .as('run'),
      (join) => join.onTrue(),
    )
    .selectAll('run')
    .select((eb) => ['c.channel_id', 'y.title', eb('c.channel_id', 'in', queued).$castTo<boolean>().as('is_queued')])
    .where('c.channel_id', '=', anyOf(channelIds))
    .orderBy('c.added_at')
    .orderBy('c.channel_id')
    .execute();
}

export type ChannelRun = Awaited<ReturnType<typeof latestRuns>>[number];
