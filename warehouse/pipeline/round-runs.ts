// The runs that a command which asked for a round must wait for.

import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, firstValue, selectFor, valuesOf } from '../queries.ts';
import { balanceOf } from './ledger.ts';
import type { RoundRequest } from './rounds.ts';
import { addRequests } from './runs.ts';

/** The latest run's id, and the ids of those that are open. */
export async function runsSoFar(db: Db) {
  const runs = db.selectFrom('pipeline.runs');
  const latest = await firstValue(runs.select(({ fn }) => fn.max('run_id').as('run_id')));
  return { latest: latest ?? '0', open: await valuesOf(runs.select('run_id').where('finished_at', 'is', null)) };
}

/** The round's channels that have a request, or a run that had not ended `before`. One that was paused then is asked to look again, if there may be quota. */
export async function takeUpWork(
  db: Db,
  request: RoundRequest,
  before: Awaited<ReturnType<typeof runsSoFar>>,
  now: Date,
) {
  const tracked = db.selectFrom('pipeline.channels').select('channel_id').where('is_tracked', '=', true);
  const ids = await valuesOf(
    tracked.where(sql<boolean>`(channel_id = ${anyOf(request.channelIds)} or is_partial and ${request.withFollowed})`),
  );
  const runs = selectFor(db, 'pipeline.runs', ids).select('channel_id');
  const paused = runs.where('run_id', '=', anyOf(before.open)).where('status', '=', 'paused');
  const { left } = await balanceOf(db, 'shared', now);
  const mayGoOn = left > 0 ? paused : paused.where('resume_at', '<=', now);
  await addRequests(db, await valuesOf(mayGoOn), { kind: 'poll', only: [] });
  // Requests are read first, since one turns into a run.
  const requests = await selectFor(db, 'pipeline.requests', ids).select(['channel_id', 'request_id']).execute();
  const later = await runs
    .select('status')
    .where((eb) => eb('run_id', '>', before.latest).or('run_id', '=', anyOf(before.open)))
    .execute();
  const distinct = (rows: { channel_id: string }[]) => [...new Set(rows.map(({ channel_id }) => channel_id))];
  return {
    channelIds: distinct([...requests, ...later]),
    requestIds: requests.map(({ request_id }) => request_id),
    unwoken: distinct([...requests, ...later.filter(({ status }) => status === 'running')]),
  };
}
