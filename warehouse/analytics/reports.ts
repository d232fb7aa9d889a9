import type { ReportType } from '../../schema/report.ts';
import type { Db, Tables } from '../database.ts';
import { insertRows, selectFor } from '../queries.ts';

/** The report that each loaded day of a type came from. */
export async function loadedDays(db: Db, channelId: string, type: ReportType) {
  const days = await selectFor(db, 'pipeline.report_days', channelId, { report_type: type }).selectAll().execute();
  return new Map(days.map(({ day, version, created_at }) => [day, { version, createdAt: created_at.toISOString() }]));
}

export const noteReportJobs = (db: Db, jobs: Tables['pipeline.report_jobs'][]) =>
  insertRows(db, 'pipeline.report_jobs', jobs);
