import { type RawBuilder, sql } from 'kysely';
import { quotaDay } from '../../youtube/quota-day.ts';
import { STATISTICS_BUDGET } from './ledger.ts';

export interface Metric {
  name: string;
  help: string;
  labels: string[];
  query(now: Date): RawBuilder<Record<string, string>>;
}

/** They are read from Postgres, so every worker gives the same figures, and none has a series for each channel. */
export const METRICS: Metric[] = [
  {
    name: 'quota_units',
    help: 'Units spent in this quota day.',
    labels: ['bucket', 'method'],
    query: (now) =>
      sql`select bucket, method, sum(units) as value from pipeline.quota_usage where day = ${quotaDay(now).day} group by 1, 2`,
  },
  {
    name: 'quota_left_units',
    help: 'Units left in this quota day.',
    labels: ['bucket'],
    query: (now) => sql`
      select bucket, greatest(0, budget - coalesce(units, 0)) as value
      from (select 'shared', daily_quota from pipeline.settings union all select 'statistics', ${STATISTICS_BUDGET}::int) as budgets (bucket, budget)
      left join (select * from pipeline.quota_ledger where day = ${quotaDay(now).day}) as ledger using (bucket)`,
  },
  {
    name: 'rows',
    help: "Rows in a table, by Postgres's running estimate.",
    labels: ['table'],
    query: () =>
      sql`select schemaname || '.' || relname as table, n_live_tup as value from pg_stat_user_tables where schemaname in ('youtube', 'analytics')`,
  },
  {
    name: 'staleness_seconds',
    help: 'Age of the least recently synced tracked channel.',
    labels: ['resource'],
    query: (now) => sql`
      select resource, extract(epoch from ${now}::timestamptz - min(coalesce(synced_at, added_at))) as value
      from pipeline.resources join pipeline.channels using (channel_id) where is_tracked and skip_reason is null group by 1`,
  },
  {
    name: 'channels',
    help: 'Tracked channels, by the status of their latest run.',
    labels: ['status'],
    query: () => sql`
      select status, count(latest.status) as value
      from unnest(array['running', 'paused', 'done', 'failed']) as statuses (status)
      left join (
        select (select status from pipeline.runs as r where r.channel_id = c.channel_id order by run_id desc limit 1)
        from pipeline.channels as c where is_tracked
      ) as latest using (status) group by 1`,
  },
  {
    name: 'failed_runs',
    help: 'Runs that failed in the last 24 hours.',
    labels: [],
    query: (now) =>
      sql`select count(*) as value from pipeline.runs where status = 'failed' and finished_at > ${now}::timestamptz - interval '24 hours'`,
  },
  {
    name: 'open_gaps',
    help: 'Gaps not yet filled.',
    labels: ['resource'],
    query: () => sql`select resource, count(*) as value from reporting.open_gaps group by 1`,
  },
  {
    name: 'rejected_items',
    help: 'Items that failed their schema.',
    labels: [],
    query: () => sql`select count(*) as value from pipeline.rejected_items`,
  },
  {
    name: 'dead_grants',
    help: 'Channels whose owner must sign in again.',
    labels: [],
    query: () => sql`select count(*) as value from pipeline.channels where is_tracked and grant_ended_at is not null`,
  },
];
