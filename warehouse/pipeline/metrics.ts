import { sql } from 'kysely';
import { PROBLEM_KINDS } from '../../common/problems.ts';
import { DAY, plus } from '../../common/time.ts';
import type { Db } from '../database.ts';
import { rowCount, rowsOf, valuesOf } from '../queries.ts';
import { asOf, problemsAt } from '../reporting/problems.ts';
import { usageByMethod } from '../reporting/status.ts';
import { balances } from './ledger.ts';
import { latestRuns } from './runs.ts';

/** A gauge. `read` gives a row for each series, with its labels and its `count`. */
const gauge = (
  name: string,
  help: string,
  labels: string[],
  read: (db: Db, now: Date) => Promise<{ count: unknown }[]>,
) => ({ name, help, labels, read });

const tracked = (db: Db) => db.selectFrom('pipeline.channels as c').where('is_tracked', '=', true);

/** They are read from Postgres, so every worker gives the same figures, and none has a series for each channel. */
export const METRICS = [
  gauge('problems', 'Rows of reporting.problems.', ['kind'], async (db, now) => {
    const problems = await problemsAt(db, now);
    return PROBLEM_KINDS.map((kind) => ({ kind, count: problems.filter((each) => each.kind === kind).length }));
  }),
  gauge('quota_units', 'Units spent in this quota day.', ['bucket', 'method'], async (db, now) =>
    (await usageByMethod(db, now)).map(({ bucket, method, units }) => ({ bucket, method, count: units })),
  ),
  gauge('quota_left_units', 'Units left in this quota day.', ['bucket'], async (db, now) =>
    (await balances(db, now)).map(({ bucket, left }) => ({ bucket, count: left })),
  ),
  gauge('rows', "Rows in a table, by Postgres's running estimate.", ['table'], (db) => {
    const counts = sql`select schemaname || '.' || relname as table, n_live_tup as count from pg_stat_user_tables`;
    return rowsOf(db, sql`${counts} where schemaname in ('youtube', 'analytics')`);
  }),
  gauge('staleness_seconds', 'Age of the least recently synced tracked channel.', ['resource'], (db, now) =>
    asOf(db, now, (trx) =>
      tracked(trx)
        .innerJoin('reporting.freshness as r', 'r.channel_id', 'c.channel_id')
        .select(({ fn }) => sql`extract(epoch from ${now} - min(${fn.coalesce('checked_at', 'added_at')}))`.as('count'))
        .select('resource')
        .where('state', '<>', 'skipped')
        .groupBy('resource')
        .execute(),
    ),
  ),
  gauge('channels', 'Tracked channels, by the status of their latest run.', ['status'], async (db) => {
    const runs = await latestRuns(db, await valuesOf(tracked(db).select('channel_id')), []);
    const statuses = ['running', 'paused', 'done', 'failed', 'cancelled'];
    return statuses.map((status) => ({ status, count: runs.filter((run) => run.status === status).length }));
  }),
  gauge('failed_runs', 'Runs that failed in the last 24 hours.', [], (db, now) => {
    const failed = db.selectFrom('pipeline.runs').select(rowCount).where('status', '=', 'failed');
    return failed.where('finished_at', '>', plus(now, -DAY)).execute();
  }),
  gauge('open_gaps', 'Gaps not yet filled.', ['resource'], (db) =>
    db.selectFrom('reporting.open_gaps').select(['resource', rowCount]).groupBy('resource').execute(),
  ),
  gauge('rejected_items', 'Items that failed their schema.', [], (db) =>
    db.selectFrom('pipeline.rejected_items').select(rowCount).execute(),
  ),
  gauge('dead_grants', 'Channels whose owner must sign in again.', [], async (db, now) => [
    { count: (await problemsAt(db, now)).filter(({ kind }) => kind === 'grant_dead').length },
  ]),
];
