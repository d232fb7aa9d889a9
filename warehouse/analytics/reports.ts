import { sql } from 'kysely';
import type { ReportType } from '../../resources/report-types.ts';
import type { Db, Tables } from '../database.ts';
import { deleteFor, insertRows, rowsOf, selectFor, updateFor } from '../queries.ts';

/** The report that each loaded day of a type came from. */
export async function loadedDays(db: Db, channelId: string, type: ReportType) {
  const days = await selectFor(db, 'pipeline.report_days', channelId, { report_type: type }).selectAll().execute();
  return new Map(days.map(({ day, version, created_at }) => [day, { version, createdAt: created_at.toISOString() }]));
}

export async function noteReportJobs(
  db: Db,
  channelId: string,
  living: Tables['pipeline.report_jobs'][],
  expiredIds: string[],
) {
  await deleteFor(db, 'pipeline.report_jobs', channelId, { job_id: expiredIds }).execute();
  await insertRows(db, 'pipeline.report_jobs', living);
}

/** The day after the last that is loaded. If none is, the first that the type's job could reach. Undefined without a job. */
export async function firstDayOwed(db: Db, channelId: string, type: ReportType, reachDays: number) {
  const query = sql<{ day: string | null }>`
    select coalesce(
      (select max(day) + 1 from pipeline.report_days where channel_id = ${channelId} and report_type = ${type}),
      (select greatest(min(j.created_at)::date - ${reachDays}::int, min(c.published_at)::date)
        from pipeline.report_jobs as j join youtube.channels as c using (channel_id) join pipeline.resources as r using (channel_id)
        where channel_id = ${channelId} and report_type_id ~ ${`^${type}_[a-z]\\d+$`} and r.resource = 'reports'
          and j.created_at < r.started_at - interval '1 day' * ${reachDays})
    ) as day`;
  return (await rowsOf(db, query))[0]?.day ?? undefined;
}

/** Has the next sync download these days again, or all days, as far as Google still has their files. Their rows stay until then. */
export const doubtDays = (db: Db, channelId: string, which?: { report_type: string; day: string[] }) =>
  updateFor(db, 'pipeline.report_days', channelId, which)
    .set({ created_at: new Date(0) })
    .execute();

/** For each loaded day of a type: the lines that its file had, and the rows that its table has now. */
export async function countLines(db: Db, channelId: string, type: ReportType) {
  const [table] = await rowsOf(
    db,
    sql<{ is_there: boolean }>`select to_regclass(${`analytics.${type}`}) is not null as is_there`,
  );
  const rows = table?.is_there
    ? sql`(select count(*) from ${sql.id('analytics', type)} as t where t.channel_id = d.channel_id and t.date = d.day)`
    : sql`0`;
  const query = sql<{ day: string; lines: number; rows: number }>`
    select day, row_count::int as lines, ${rows}::int as rows from pipeline.report_days as d where channel_id = ${channelId} and report_type = ${type}`;
  return new Map((await rowsOf(db, query)).map(({ day, ...counts }) => [day, counts]));
}

export const reportJobsOf = (db: Db, channelId: string) =>
  selectFor(db, 'pipeline.report_jobs', channelId)
    .select(['job_id', 'report_type_id'])
    .orderBy('report_type_id')
    .execute();
