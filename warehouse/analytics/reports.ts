import { sql } from 'kysely';
import type { ReportType } from '../../resources/report-types.ts';
import type { Db, Tables } from '../database.ts';
import { deleteFor, insertRows, rowsOf, selectFor } from '../queries.ts';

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
