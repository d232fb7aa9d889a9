import type { ReportType } from '../../resources/report-types.ts';
import type { Db, Tables } from '../database.ts';
import { deleteFor, insertRows, selectFor } from '../queries.ts';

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
