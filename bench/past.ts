import { medianOf, secondsOf, withRig } from './rig.ts';

const TEN_YEARS = 3650;
const VIEWS = [
  'watch_time_daily',
  'video_totals',
  'video_revenue',
  'video_revenue_monthly',
  'retention_curves',
  'video_retention',
  'channel_monthly',
  'video_launch',
  'audience',
  'devices',
];

const loadPast = (videos) =>
  withRig(
    { channels: [{ videos, daysApart: TEN_YEARS / videos, threads: 0, playlists: 0 }], isOwned: true },
    async ({ ids, run, open }) => {
      await run('sync', ...ids, '--only', 'channel,videos');
      const first = await run('sync', '--only', 'analytics');
      const { pool } = await open();
      const value = async (select) => Number(Object.values((await pool.query(`select ${select}`)).rows[0])[0]);
      const queries = () => value("sum(calls) from reporting.quota_daily where bucket = 'analytics'");
      const load = { videoDays: await value('count(*) from analytics.video_days'), queries: await queries(), ...first };
      const tableMb = await value("pg_total_relation_size('analytics.video_days') / 2 ^ 20");

      // As if that had been yesterday.
      await pool.query("update pipeline.analytics_reads set read_at = read_at - interval '1 day'");
      const next = await run('sync', '--only', 'analytics');
      const nextDay = { queries: (await queries()) - load.queries, ...next };
      await pool.query('vacuum analyze');
      const views = {};
      for (const view of VIEWS)
        views[`${videos} videos, ${view}`] = {
          seconds: await medianOf(3, () =>
            secondsOf(() => pool.query(`explain (analyze, timing off) table reporting.${view}`)),
          ),
        };
      const reportSeconds = (await run('report')).seconds;
      return {
        [`${videos} videos`]: { ...load, tableMb, reportSeconds },
        [`${videos} videos, next day`]: nextDay,
        ...views,
      };
    },
  );

/** An owner's ten years from the Analytics API, revenue included, at Google's own rate. */
export const past = async () => ({ ...(await loadPast(500)), ...(await loadPast(5000)) });
