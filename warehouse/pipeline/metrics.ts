import { sql } from 'kysely';
import { DAY, plus } from '../../common/time.ts';
import type { Db } from '../database.ts';
import { rowCount, rowsOf, valuesOf } from '../queries.ts';
import { usageByMethod } from '../reporting/status.ts';
import { balances } from './ledger.ts';
import { latestRuns } from './runs.ts';

export interface Metric {
  name: string;
  help: string;
  labels: string[];
  /** A row for each series: its labels, and its `count`. */
  read(db: Db, now: Date): Promise<{ count: unknown }[]>;
}

const tracked = (db: Db) => db.selectFrom('pipeline.channels as c').where('is_tracked', '=', true);

/** They are read from Postgres, so every worker gives the same figures, and none has a series for each channel. */
export const METRICS: Metric[] = [
  {
    name: 'quota_units',
    help: 'Units spent in this quota day.',
    labels: ['bucket', 'method'],
    read: async (db, now) =>
      (await usageByMethod(db, now)).map(({ bucket, method, units }) => ({ bucket, method, count: units })),
  },
  {
    name: 'quota_left_units',
    help: 'Units left in this quota day.',
    labels: ['bucket'],
    read: async (db, now) => (await balances(db, now)).map(({ bucket, left }) => ({ bucket, count: left })),
  },
  {
    name: 'rows',
    help: "Rows in a table, by Postgres's running estimate.",
    labels: ['table'],
    read: (db) =>
      rowsOf(
        db,
        sql`select schemaname || '.' || relname as table, n_live_tup as count from pg_stat_user_tables where schemaname in ('youtube', 'analytics')`,
      ),
  },
  {
    name: 'staleness_seconds',
    help: 'Age of the least recently synced tracked channel.',
    labels: ['resource'],
    read: (db, now) =>
      tracked(db)
        .innerJoin('pipeline.resources as r', 'r.channel_id', 'c.channel_id')
        .select(({ fn }) => [
          'resource',
          sql`extract(epoch from ${now} - min(${fn.coalesce('synced_at', 'added_at')}))`.as('count'),
        ])
        .where('skip_reason', 'is', null)
        .groupBy('resource')
        .execute(),
  },
  {
    name: 'channels',
    help: 'Tracked channels, by the status of their latest run.',
    labels: ['status'],
    async read(db) {
      const runs = await latestRuns(db, await valuesOf(tracked(db).select('channel_id')), []);
      const statuses = ['running', 'paused', 'done', 'failed'];
      return statuses.map((status) => ({ status, count: runs.filter((run) => run.status === status).length }));
    },
  },
  {
    name: 'failed_runs',
    help: 'Runs that failed in the last 24 hours.',
    labels: [],
    read: (db, now) =>
      db
        .selectFrom('pipeline.runs')
        .select(rowCount)
        .where('status', '=', 'failed')
        .where('finished_at', '>', plus(now, -DAY))
        .execute(),
  },
  {
    name: 'open_gaps',
    help: 'Gaps not yet filled.',
    labels: ['resource'],
    read: (db) => db.selectFrom('reporting.open_gaps').select(['resource', rowCount]).groupBy('resource').execute(),
  },
  {
    name: 'rejected_items',
    help: 'Items that failed their schema.',
    labels: [],
    read: (db) => db.selectFrom('pipeline.rejected_items').select(rowCount).execute(),
  },
  {
    name: 'dead_grants',
    help: 'Channels whose owner must sign in again.',
    labels: [],
    read: (db) => tracked(db).select(rowCount).where('grant_ended_at', 'is not', null).execute(),
  },
];
